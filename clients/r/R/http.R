with_query <- function(path, query) {
  query <- Filter(length, query)
  names <- rep(names(query), lengths(query))
  values <- vapply(unlist(lapply(query, as.list), recursive = FALSE), format, "", scientific = FALSE, digits = 15)
  if (length(names)) paste0(path, "?", paste0(names, "=", curl::curl_escape(values), collapse = "&")) else path
}

from_json <- function(bytes, simplify = FALSE) {
  text <- rawToChar(bytes)
  Encoding(text) <- "UTF-8"
  jsonlite::parse_json(text, simplifyVector = simplify)
}

# A body is bytes, or the path of a file.
fetch <- function(service, method, path, headers, body) {
  handle <- curl::new_handle(customrequest = method, nobody = method == "HEAD", connecttimeout = 10, followlocation = FALSE)
  if (grepl("^http://(127\\.0\\.0\\.1|localhost)[:/]", service$url)) curl::handle_setopt(handle, proxy = "")
  if (is.raw(body)) curl::handle_setopt(handle, postfields = body, postfieldsize = length(body))
  if (is.character(body)) {
    connection <- file(body, "rb")
    on.exit(close(connection))
    read <- function(count) readBin(connection, "raw", count)
    curl::handle_setopt(handle, upload = TRUE, infilesize_large = file.size(body), readfunction = read)
  }
  own <- list(Authorization = if (!is.null(service$key)) paste("Bearer", trimws(service$key)), "X-Workspace" = service$workspace)
  curl::handle_setheaders(handle, .list = c(Filter(length, own), headers))
  tryCatch(curl::curl_fetch_memory(paste0(service$url, "/v1", path), handle), error = function(fault) {
    # curl catches an interrupt itself, and makes an error of it.
    if (grepl("aborted by an application callback", conditionMessage(fault))) fail("interrupt", "Interrupted.")
    list(status_code = 0, cause = conditionMessage(fault))
  })
}

# Why a failed request may succeed later. Where it cannot, this raises the error.
passing_cause <- function(service, reply) {
  if (reply$status_code == 0) {
    if (!service$has_answered) fail("unavailable", paste0("Nothing answers at ", service$url, ". ", reply$cause))
    return(reply$cause)
  }
  problem <- if (grepl("problem+json", reply$type, fixed = TRUE) && length(reply$content)) from_json(reply$content)
  if (reply$status_code %in% 502:504 || identical(problem$code, "rate-limit")) return(problem$detail %||% reply$status_code)
  if (!is.null(problem)) refuse(problem)
  fail("unavailable", paste0(service$url, " answered ", reply$status_code, ", which is not the service's way."))
}

# Every request here is safe to repeat, by its nature or by its Idempotency-Key.
send <- function(service, method, path, headers = list(), body = NULL) {
  deadline <- NULL
  repeat {
    reply <- fetch(service, method, path, headers, body)
    service$has_answered <- service$has_answered || reply$status_code > 0
    if (reply$status_code %in% 200:299) return(reply)
    cause <- passing_cause(service, reply)
    deadline <- deadline %||% (Sys.time() + service$patience)
    if (Sys.time() > deadline) fail("unavailable", paste0(service$url, " did not recover in time: ", cause))
    Sys.sleep(1)
  }
}

get_json <- function(service, path, ...) from_json(send(service, "GET", with_query(path, list(...)))$content)

# Not from R's random numbers, which set.seed() makes repeat.
unique_text <- function() digest::digest(list(Sys.time(), Sys.getpid(), tempfile(), Sys.info()), algo = "sha256")

create <- function(service, path, headers = list(), body = raw()) {
  send(service, "POST", path, c(list("Idempotency-Key" = unique_text()), headers), body)
}

# All pages of a list as one data frame, with the fields of the nested one as columns of their own.
get_table <- function(service, path, nested, ...) {
  pages <- list()
  cursor <- NULL
  repeat {
    page <- from_json(send(service, "GET", with_query(path, list(limit = 10000, cursor = cursor, ...)))$content, simplify = TRUE)
    pages[[length(pages) + 1]] <- page$items
    cursor <- page[["next"]]
    if (is.null(cursor)) break
  }
  table <- jsonlite::rbind_pages(Filter(length, pages))
  more <- if (is.data.frame(table[[nested]])) table[[nested]]
  table[[nested]] <- NULL
  table[make.unique(c(names(table), names(more)))[length(table) + seq_along(more)]] <- more
  table
}

with_progress <- function(work) {
  if (!getOption("robustscreening.progress", interactive())) return(work(function(share) NULL))
  bar <- utils::txtProgressBar(style = 3, file = stderr())
  on.exit(close(bar))
  work(function(share) utils::setTxtProgressBar(bar, share))
}

# Submits a job and waits for it. Whatever ends the wait early, such as an interrupt, cancels the job.
run_job <- function(service, route, request) {
  body <- jsonlite::toJSON(request, auto_unbox = TRUE, digits = NA, na = "null")
  job <- from_json(create(service, route, list("Content-Type" = "application/json"), charToRaw(enc2utf8(body)))$content)
  path <- paste0("/", basename(route), "/", job$id)
  on.exit(if (is.null(job$finishedAt)) fetch(service, "POST", paste0(path, "/cancel"), list(), raw()))
  with_progress(function(report) {
    while (is.null(job$finishedAt)) {
      job <<- get_json(service, path, wait = 0.5)
      report(job$progress)
    }
  })
  if (job$status != "succeeded") fail("job_failed", job$error %||% "The job was canceled.")
  warn_of(job)
  list(url = service$url, path = path, view = job)
}
