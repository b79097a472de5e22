# Seconds to read a CSV and to rank its columns by Kendall's tau, without R's own start. Arguments: the file and the response.
arguments <- commandArgs(trailingOnly = TRUE)
for (package in c("data.table", "pcaPP")) {
  if (!requireNamespace(package, quietly = TRUE)) {
    cat("skipped the R pipeline because the R package", package, "is not installed\n")
    quit()
  }
}
data.table::setDTthreads(0)

reading <- ranking <- Inf
for (run in 1:3) {
  reading <- min(reading, system.time(table <- data.table::fread(arguments[1]))[["elapsed"]])
  y <- table[[arguments[2]]]
  ranking <- min(ranking, system.time(order(-abs(vapply(as.list(table)[-1], pcaPP::cor.fk, 0, y))))[["elapsed"]])
}
cat("fread", reading, "\ncor.fk", ranking, "\n")
