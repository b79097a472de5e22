# Seconds to read a CSV and to rank its columns by Kendall's tau, without R's own start. Arguments: the file and the response.
arguments <- commandArgs(trailingOnly = TRUE)
for (package in c("data.table", "pcaPP")) {
  if (!requireNamespace(package, quietly = TRUE)) {
    cat("skipped the R pipeline because the R package", package, "is not installed\n")
    quit()
  }
}
data.table::setDTthreads(0)

reading <- ranking <- c()
for (run in 1:6) {
  reading <- c(reading, system.time(table <- data.table::fread(arguments[1]))[["elapsed"]])
  y <- table[[arguments[2]]]
  ranking <- c(ranking, system.time(order(-abs(vapply(as.list(table)[-1], pcaPP::cor.fk, 0, y))))[["elapsed"]])
}
cat("fread", median(reading[-1]), "\ncor.fk", median(ranking[-1]), "\n")
