tus <- list("Tus-Resumable" = "1.0.0")
piece_bytes <- 16 * 2^20

# Their IDs must fit into one address.
most_resumable_files <- 100

sha256 <- function(paths) vapply(paths, function(path) digest::digest(file = path, algo = "sha256"), "", USE.NAMES = FALSE)

# The form is put together on disk, so that no file need fit into memory.
send_form <- function(service, path, parts, options) {
  form <- tempfile()
  on.exit(unlink(form))
  boundary <- unique_text()
  for (k in seq_len(nrow(parts))) {
    disposition <- sprintf('form-data; name="%s"; filename="%s"', parts$role[k], gsub('["\\\r\n]', "_", enc2utf8(parts$name[k])))
    write_lines(paste0("\r\n--", boundary, "\r\nContent-Disposition: ", disposition, "\r\n\r"), form, "ab")
    if (!file.append(form, parts$path[k])) stop("The file ", parts$path[k], " cannot be read.", call. = FALSE)
  }
  write_lines(paste0("\r\n--", boundary, "--\r"), form, "ab")
  headers <- list("Content-Type" = paste0("multipart/form-data; boundary=", boundary))
  from_json(create(service, with_query(path, options), headers, form)$content)
}

header <- function(reply, name) curl::parse_headers_list(reply$headers)[[name]]

send_pieces <- function(service, path, file, report) {
  connection <- file(file, "rb")
  on.exit(close(connection))
  offset <- 0
  while (offset < file.size(file)) {
    seek(connection, offset)
    headers <- c(tus, "Upload-Offset" = sprintf("%.0f", offset), "Content-Type" = "application/offset+octet-stream")

    # Some of a piece may have come before the connection broke.
    resume <- function(refusal) if (refusal$code == "wrong-offset") send(service, "HEAD", path, tus) else stop(refusal)
    piece <- readBin(connection, "raw", piece_bytes)
    reply <- tryCatch(send(service, "PATCH", path, headers, piece), robustscreening_refusal = resume)
    offset <- as.numeric(header(reply, "upload-offset"))
    report(offset)
  }
}

send_resumably <- function(service, parts, options) {
  sizes <- file.size(parts$path)
  ids <- character()
  on.exit(for (id in ids) fetch(service, "DELETE", paste0("/uploads/", id), tus, NULL))
  with_progress(function(report) {
    for (k in seq_along(sizes)) {
      name <- gsub("\n", "", jsonlite::base64_enc(enc2utf8(parts$name[k])))
      headers <- c(tus, "Upload-Length" = sprintf("%.0f", sizes[k]), "Upload-Metadata" = paste("filename", name))
      ids[k] <<- basename(header(create(service, "/uploads", headers), "location"))
      before <- sum(sizes[seq_len(k - 1)])
      send_pieces(service, paste0("/uploads/", ids[k]), parts$path[k], function(sent) report((before + sent) / sum(sizes)))
    }
  })
  named <- split(ids, ifelse(parts$role == "file", "upload", paste0(parts$role, "Upload")))
  from_json(create(service, with_query("/datasets", c(options, named)))$content)
}

send_dataset <- function(service, parts, options) {
  is_large <- sum(file.size(parts$path)) >= getOption("robustscreening.resumable", 2 * piece_bytes)
  if (is_large && nrow(parts) <= most_resumable_files) return(send_resumably(service, parts, options))
  send_form(service, "/datasets", parts, options)
}

is_made_of <- function(stored, files, options) {
  spelled <- function(given) lapply(given[sort(names(given) %||% character())], function(values) as.character(unlist(values)))
  known <- vapply(stored$files, function(file) paste(file$part, file$name, file$sha256), "")
  identical(known, files) && identical(unlist(spelled(stored$options)), unlist(spelled(options)))
}

upload <- function(data, samples = NULL, features = NULL, ..., name = NULL, service = usual_service()) {
  folder <- tempfile()
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  study <- study_of(data, samples, features, fields_of(list(...)))
  made <- parts_of(study, folder)
  files <- paste(made$parts$role, made$parts$name, sha256(made$parts$path))
  contents <- digest::digest(paste(c(files, with_query("", made$options)), collapse = "\n"), "sha256", serialize = FALSE)
  stored_as <- name %||% paste0(substr(sub("/.*", "", made$parts$name[1]), 1, 60), "-", substr(contents, 1, 20))
  newest <- get_json(service, "/datasets", name = stored_as, limit = 1)$items
  is_stored <- length(newest) && (is.null(name) || is_made_of(newest[[1]], files, made$options))
  view <- if (is_stored) newest[[1]] else send_dataset(service, made$parts, c(made$options, name = stored_as))
  warn_of(view)
  dataset <- list(url = service$url, path = paste0("/datasets/", view$id), view = view, levels = factor_levels(study))
  structure(dataset, class = "robustscreening_dataset")
}

check_samples <- function(dataset) get_table(service_at(dataset$url), paste0(dataset$path, "/samples"), "variables")

delete_dataset <- function(dataset) {
  send(service_at(dataset$url), "DELETE", paste0(dataset$path, "?cascade=true"))
  invisible()
}

print.robustscreening_dataset <- function(x, ...) {
  view <- x$view
  cat(sprintf("%s, version %d: %d samples and %d features", view$name, view$version, view$samples, view$features), sep = "\n")
  writeLines(as.character(view$understood))
  invisible(x)
}
