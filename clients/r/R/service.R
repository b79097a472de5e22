# The services in use, by URL. Results name only the URL, so that saving them never saves a key.
known <- new.env()

how_to_install <- paste(
  "No service is named, and the program robust-screening was not found. Set ROBUST_SCREENING_URL to a running service,",
  "or install the program from a checkout of RobustScreening, with the .NET 10 SDK:\n",
  " dotnet pack --output artifacts && dotnet tool install --global robust-screening --source artifacts"
)

setting <- function(name) {
  value <- Sys.getenv(paste0("ROBUST_SCREENING_", name))
  if (nzchar(value)) value
}

# The program ends when its input closes, so it cannot outlive R.
start_tool <- function() {
  found <- Sys.which(setting("TOOL") %||% c("robust-screening", path.expand("~/.dotnet/tools/robust-screening")))
  if (!any(nzchar(found))) fail("unavailable", how_to_install)
  errors <- tempfile()
  arguments <- c("serve", "--attached", if (!is.null(setting("DATA"))) c("--data", setting("DATA")))
  tool <- processx::process$new(found[nzchar(found)][[1]], arguments, stdin = "|", stdout = "|", stderr = errors, cleanup = FALSE)
  line <- character()
  while (!length(line) && tool$is_incomplete_output()) {
    tool$poll_io(1000)
    line <- tool$read_output_lines(1)
  }
  if (!isTRUE(startsWith(line, "{"))) {
    fail("unavailable", paste(c("robust-screening did not start.", readLines(errors)), collapse = "\n"))
  }
  c(jsonlite::fromJSON(line), list(tool = tool))
}

connect <- function(url = NULL, key = NULL, workspace = NULL, patience = 60) {
  url <- url %||% setting("URL")
  given <- list(url = url, key = key %||% setting("KEY"), workspace = workspace %||% setting("WORKSPACE"))
  service <- list2env(c(if (is.null(url)) start_tool() else given, patience = patience, has_answered = FALSE))
  service$url <- sub("/+$", "", service$url)
  class(service) <- "robustscreening_service"
  if (is.null(url)) reg.finalizer(service, disconnect, onexit = TRUE)
  known[[service$url]] <- service
  known$usual <- service
  invisible(service)
}

disconnect <- function(service = known$usual) {
  if (is.null(service)) return(invisible())
  if (!is.null(service$tool) && service$tool$is_alive()) {
    close(service$tool$get_input_connection())
    service$tool$wait()
  }
  rm(list = Filter(function(name) identical(known[[name]], service), ls(known)), envir = known)
  invisible()
}

usual_service <- function() known$usual %||% connect()

# The key goes only where the user has sent it, and not to any address that a saved object names.
service_at <- function(url) {
  if (is.null(known[[url]]) && identical(url, sub("/+$", "", setting("URL")))) connect()
  known[[url]] %||% fail("unavailable", paste0("This came from ", url, ", which is not connected. Use connect(), or run it again."))
}

print.robustscreening_service <- function(x, ...) {
  cat("RobustScreening at ", x$url, "\n", sep = "")
  invisible(x)
}
