origin <- function(results) {
  attr(results, "job") %||% stop("Give the results as they were returned, or some of their rows.", call. = FALSE)
}

results_of <- function(job, ...) {
  table <- get_table(service_at(job$url), paste0(job$path, "/results"), "annotations", ...)
  structure(table, job = job, class = c("robustscreening_results", "data.frame"))
}

summary.robustscreening_results <- function(object, ...) origin(object)$view$summary

told <- function(results) {
  message(paste(summary(results), collapse = "\n"))
  results
}

dataset_of <- function(data, samples, features, options, service) {
  if (!inherits(data, "robustscreening_dataset")) {
    return(do.call(upload, c(list(data, samples, features, service = service %||% usual_service()), options)))
  }
  if (length(c(samples, features, options, service))) stop("A stored dataset takes no sheets, options or service.", call. = FALSE)
  data
}

screen_features <- function(data, samples = NULL, ..., response, features = NULL, options = list(), service = NULL) {
  request <- screening_request(list(..., response = response))
  dataset <- dataset_of(data, samples, features, options, service)
  request <- c(with_factor_order(request, dataset$levels), datasetId = dataset$view$id)
  told(results_of(run_job(service_at(dataset$url), "/screenings", request)))
}

batch <- function(data, samples = NULL, ..., selected_only = FALSE, features = NULL, options = list(), service = NULL) {
  given <- fields_of(list(...))
  own <- c("eachClassOf", "eachPairOf", "within", "responses", "label", "callbackUrl", if (length(given$eachClassOf)) "reference")
  dataset <- dataset_of(data, samples, features, options, service)
  shared <- with_factor_order(screening_request(given[!names(given) %in% own]), dataset$levels)
  service <- service_at(dataset$url)
  job <- run_job(service, "/batches", c(given[names(given) %in% own], list(datasetId = dataset$view$id, request = shared)))
  stored <- get_json(service, "/screenings", batchId = job$view$id, limit = 1000)$items
  summaries <- structure(lapply(stored, function(one) one$summary), names = vapply(stored, function(one) one$id, ""))
  job$view$summary <- vapply(job$view$screenings, function(one) paste0(one$label, ": ", summaries[[one$id]]), "")
  told(results_of(job, all = tolower(!selected_only)))
}

member <- function(results, label) {
  job <- origin(results)
  labels <- vapply(job$view$screenings, function(one) one$label, "")
  if (!label %in% labels) stop("No screening of the batch is labelled ", label, ". There are: ", toString(labels), ".", call. = FALSE)
  path <- paste0("/screenings/", job$view$screenings[[match(label, labels)]]$id)
  results_of(list(url = job$url, path = path, view = get_json(service_at(job$url), path)))
}

stored_sets <- function(service, sets) {
  part <- if (is.list(sets)) parts("file", tempfile(), "sets.gmt") else parts_at(sets, "file")
  if (is.list(sets)) {
    on.exit(unlink(part$path))
    write_lines(enc2utf8(paste(names(sets), "na", vapply(sets, paste, "", collapse = "\t"), sep = "\t")), part$path)
  }
  hash <- sha256(part$path)
  view <- Find(function(one) one$sha256 == hash, get_json(service, "/sets", name = part$name)$items)
  view <- view %||% send_form(service, "/sets", part, list(name = part$name))
  warn_of(view)
  view
}

enrich <- function(results, sets, ...) {
  job <- origin(results)
  if (dirname(job$path) != "/screenings") stop("Sets are tested on one screening. Take one of a batch with member().", call. = FALSE)
  if (is.list(sets) && is.null(names(sets))) stop("The sets need names.", call. = FALSE)
  service <- service_at(job$url)
  request <- c(fields_of(list(...)), setsId = stored_sets(service, sets)$id)
  told(results_of(run_job(service, paste0(job$path, "/enrichments"), request)))
}

combine_studies <- function(studies, ...) {
  is_batch <- is.data.frame(studies)
  jobs <- lapply(if (is_batch) list(studies) else unname(studies), origin)
  kinds <- vapply(jobs, function(job) dirname(job$path), "")
  if (!length(jobs) || any(kinds != if (is_batch) "/batches" else "/screenings")) stop("Give a list of screenings, or one batch.")
  ids <- lapply(jobs, function(job) job$view$id)
  request <- c(fields_of(list(...)), if (is_batch) list(batchId = ids[[1]]) else list(screenings = ids))
  told(results_of(run_job(service_at(jobs[[1]]$url), "/combinations", request)))
}
