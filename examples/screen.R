# From a table to results.csv, with httr. Run it in this folder.
library(httr)
url <- paste0(Sys.getenv("ROBUST_SCREENING_URL", "http://127.0.0.1:5080"), "/v1")
api <- function(verb, path, ..., as = "parsed") {
  reply <- VERB(verb, paste0(url, path), add_headers(Authorization = paste("Bearer", Sys.getenv("ROBUST_SCREENING_KEY"))), ...)
  if (http_error(reply)) stop(content(reply, type = "application/json")$detail)
  content(reply, as = as)
}

dataset <- api("POST", "/datasets", body = list(file = upload_file("expression.tsv"), samples = upload_file("samples.csv")))
screening <- api("POST", "/screenings", body = list(datasetId = dataset$id, response = "outcome", exposures = list("age")), encode = "json")
while (screening$status %in% c("queued", "running")) screening <- api("GET", paste0("/screenings/", screening$id, "?wait=60"))
writeBin(api("GET", paste0("/screenings/", screening$id, "/results.csv"), as = "raw"), "results.csv")
