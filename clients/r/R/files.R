# Turns what the user holds into files that the service reads. Each is a row of a table of parts.

never_data <- "(^|/)[.]|[.](bam|bai|sam|cram|crai|bw|(fastq|fq|fasta|fa)([.]gz)?|png|jpe?g|pdf|html|cloupe)$"
cells_at_once <- 1e6

parts <- function(role, path, name = basename(path)) data.frame(role = role, name = name, path = path)

parts_at <- function(path, role) {
  if (!file.exists(path)) stop("There is no file or folder ", path, ".", call. = FALSE)
  if (!dir.exists(path)) return(parts(role, normalizePath(path, "/"), basename(path)))
  inside <- grep(never_data, list.files(path, recursive = TRUE), ignore.case = TRUE, invert = TRUE, value = TRUE)
  if (!length(inside)) stop("The folder ", path, " holds no data.", call. = FALSE)
  folder <- normalizePath(path, "/")
  parts(role, file.path(folder, inside), file.path(basename(folder), inside))
}

# Files that are all called quant.sf are told apart by their folders.
parts_of_paths <- function(paths) {
  found <- do.call(rbind, lapply(paths, parts_at, role = "file"))
  if (anyDuplicated(found$name)) found$name <- sub("^/", "", found$path)
  found
}

# Numbers keep all of their 17 digits, which R's own writers do not.
as_cells <- function(values) {
  if (is.numeric(values)) return(sprintf("%.17g", as.double(values)))
  ifelse(is.na(values), "NA", paste0('"', gsub('"', '""', enc2utf8(as.character(values)), fixed = TRUE), '"'))
}

write_lines <- function(lines, path, mode = "wb") {
  connection <- file(path, mode)
  on.exit(close(connection))
  writeLines(lines, connection, useBytes = TRUE)
}

in_stretches <- function(count, size) split(seq_len(count), (seq_len(count) - 1) %/% max(1, size))

# Row names stand in a first column without a heading, unless they only number the rows.
write_table <- function(table, role, folder) {
  path <- file.path(folder, paste0(role, ".csv"))
  names <- if (!is.data.frame(table) || .row_names_info(table) > 0) rownames(table)
  write_lines(paste(as_cells(c(if (length(names)) "", colnames(table))), collapse = ","), path)
  for (rows in in_stretches(nrow(table), cells_at_once %/% ncol(table))) {
    columns <- lapply(seq_len(ncol(table)), function(column) as_cells(table[rows, column, drop = TRUE]))
    write_lines(do.call(paste, c(if (length(names)) list(as_cells(names[rows])), columns, sep = ",")), path, "ab")
  }
  parts(role, path)
}

write_sparse <- function(values, folder) {
  values <- methods::as(methods::as(methods::as(values, "CsparseMatrix"), "generalMatrix"), "dMatrix")
  paths <- file.path(folder, c("matrix.mtx", "features.tsv", "barcodes.tsv"))
  size <- sprintf("%d %d %d", nrow(values), ncol(values), length(values@x))
  write_lines(c("%%MatrixMarket matrix coordinate real general", size), paths[1])
  for (first in seq(1, by = cells_at_once, length.out = ceiling(length(values@x) / cells_at_once))) {
    at <- first:min(first + cells_at_once - 1, length(values@x))
    write_lines(sprintf("%d %d %.17g", values@i[at] + 1L, findInterval(at - 1, values@p), values@x[at]), paths[1], "ab")
  }
  write_lines(as_cells(rownames(values)), paths[2])
  write_lines(as_cells(colnames(values)), paths[3])
  parts("file", paths)
}

# Features are in rows, as in Bioconductor, unless the sheet names the rows. Samples without names go by position.
matrix_parts <- function(study, folder) {
  values <- study$values
  sheet <- if (is.data.frame(study$samples)) study$samples
  if (sum(rownames(values) %in% rownames(sheet)) > sum(colnames(values) %in% rownames(sheet)) && .row_names_info(sheet) > 0) {
    values <- if (isS4(values)) Matrix::t(values) else t(values)
  }
  if (is.null(rownames(values))) rownames(values) <- paste0("feature", seq_len(nrow(values)))
  if (is.null(colnames(values))) {
    if (!identical(nrow(sheet), ncol(values))) stop("A matrix without column names needs a sheet with a row for each column.")
    colnames(values) <- rownames(study$samples) <- paste0("sample", seq_len(ncol(values)))
  }
  is_sparse <- inherits(values, "sparseMatrix")
  if (!is_sparse) study$options$layout <- study$options$layout %||% "samples-in-columns"
  c(list(main = if (is_sparse) write_sparse(values, folder) else write_table(as.matrix(values), "file", folder)), study)
}

# Factors such as the batches 1, 2 and 3, which the service would take for numbers.
numbered_labels <- function(table) {
  is_numbered <- function(column) is.factor(column) && !anyNA(suppressWarnings(as.numeric(levels(column))))
  if (is.data.frame(table)) names(Filter(is_numbered, table))
}

# The parts to send, which may be written into the folder, and the options to send them with.
parts_of <- function(study, folder) {
  values <- study$values
  if (length(dim(values)) == 2 && !is.data.frame(values)) {
    study <- matrix_parts(study, folder)
  } else if (is.data.frame(values)) {
    study$main <- write_table(values, "file", folder)
  } else if (is.character(values) && length(values)) {
    study$main <- parts_of_paths(values)
  } else {
    stop("The data must be a matrix, a data frame, a Bioconductor object or paths, and not ", class(values)[1], ".", call. = FALSE)
  }
  sheet <- function(role) {
    given <- study[[role]]
    if (is.character(given)) parts_at(given, role) else if (length(given)) write_table(as.data.frame(given), role, folder)
  }
  study$options$text <- c(study$options$text, numbered_labels(values), numbered_labels(study$samples))
  list(parts = rbind(study$main, sheet("samples"), sheet("features")), options = Filter(length, study$options))
}
