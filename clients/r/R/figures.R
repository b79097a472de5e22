usual_figures <- c(datasets = "samples", screenings = "volcano", batches = "markers", enrichments = "sets", combinations = "forest")

figure <- function(of, kind = NULL, ...) {
  source <- if (inherits(of, "robustscreening_dataset")) of else origin(of)
  resource <- basename(dirname(source$path))
  options <- list(...)
  if (resource == "screenings" && is.character(options$feature)) {
    index <- of$index[of$feature == options$feature]
    if (length(index) != 1) stop(length(index), " of these results are called ", options$feature, ". Give its index.", call. = FALSE)
    options$feature <- index
  }
  path <- paste0(source$path, "/plots/", kind %||% usual_figures[[resource]])
  svg <- send(service_at(source$url), "GET", with_query(paste0(path, ".svg"), options))$content
  structure(list(url = source$url, path = path, options = options, svg = svg), class = "robustscreening_figure")
}

save_figure <- function(figure, file) {
  bytes <- switch(tools::file_ext(file),
    svg = figure$svg,
    png = send(service_at(figure$url), "GET", with_query(paste0(figure$path, ".png"), figure$options))$content,
    stop("A figure is saved as .svg or .png.", call. = FALSE)
  )
  writeBin(bytes, file)
  invisible(file)
}

figure_text <- function(obj, ...) paste0("<the figure '", basename(obj$path), "'>")

figure_html <- function(obj, ...) {
  paste0('<img src="data:image/svg+xml;base64,', gsub("\n", "", jsonlite::base64_enc(obj$svg)), '">')
}

knit_figure <- function(x, ...) {
  if (!knitr::is_latex_output()) return(knitr::asis_output(figure_html(x)))
  knitr::knit_print(knitr::include_graphics(save_figure(x, tempfile(fileext = ".png"))), ...)
}

print.robustscreening_figure <- function(x, ...) {
  if (interactive()) {
    page <- tempfile(fileext = ".html")
    writeLines(figure_html(x), page)
    getOption("viewer", utils::browseURL)(page)
  } else {
    writeLines(figure_text(x))
  }
  invisible(x)
}

report <- function(results, file) {
  job <- origin(results)
  writeBin(send(service_at(job$url), "GET", paste0(job$path, "/report.html"))$content, file)
  invisible(file)
}
