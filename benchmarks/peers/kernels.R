# Seconds a feature for each peer. Arguments: a file of doubles (response, exposure, features), n, and the feature count.
arguments <- commandArgs(trailingOnly = TRUE)
n <- as.integer(arguments[2])
p <- as.integer(arguments[3])
cells <- matrix(readBin(arguments[1], "double", n * (p + 2)), n)
y <- cells[, 1]
z <- cells[, 2]
x <- cells[, -(1:2)]
columns <- lapply(seq_len(p), function(j) x[, j])

report <- function(name, package, count, work) {
  if (!requireNamespace(package, quietly = TRUE)) {
    return(cat("skipped", name, "because the R package", package, "is not installed\n"))
  }
  seconds <- replicate(5, {
    start <- Sys.time()
    work(columns[seq_len(count)])
    as.numeric(Sys.time() - start, units = "secs")
  })
  cat(name, median(seconds) / count, "\n")
}

# The design that rpc-l1 uses by default.
design <- splines::bs(z, df = 4 + floor(n^0.2), intercept = TRUE)

report("cor.fk", "pcaPP", p, function(some) for (column in some) pcaPP::cor.fk(column, y))
report("cor", "stats", p, function(some) cor(x, y))
report("rq.fit.br", "quantreg", p %/% 4, function(some) for (column in some) quantreg::rq.fit.br(design, column))
report("dcor2d", "energy", p %/% 20, function(some) for (column in some) energy::dcor2d(column, y))
