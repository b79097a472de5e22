# The usual analyses of a small study of counts.
#   small.R hits COUNTS SHEET OUTPUT            the q-values of voom and edgeR; SHEET has y, and perhaps pair
#   small.R time COUNTS SHEET GMT SYMBOLS       the seconds of voom and of camera
#   small.R sets VALUES SHEET GMT               the hits of cameraPR and camera, for each column of SHEET
suppressPackageStartupMessages(library(edgeR))
arguments <- commandArgs(trailingOnly = TRUE)
values <- as.matrix(read.csv(arguments[2], row.names = 1, check.names = FALSE))
sheet <- read.csv(arguments[3], row.names = 1)

read_sets <- function(path, names) {
  sets <- ids2indices(lapply(strsplit(readLines(path), "\t"), function(line) line[-(1:2)]), names)
  sets[lengths(sets) >= 10 & lengths(sets) <= 500]
}

if (arguments[1] == "sets") {
  sets <- read_sets(arguments[4], rownames(values))
  for (labels in sheet) {
    design <- model.matrix(~labels)
    ranked <- cameraPR(eBayes(lmFit(values, design))$t[, 2], sets, inter.gene.cor = 0)
    usual <- camera(values, sets, design)
    estimated <- camera(values, sets, design, inter.gene.cor = NA)
    cat(sum(ranked$FDR <= 0.05), sum(usual$FDR <= 0.05), sum(estimated$FDR <= 0.05), "\n")
  }
  quit()
}

design <- model.matrix(reformulate(c(intersect("pair", names(sheet)), "y")), sheet)
counts <- values[rowMeans(values) >= 10, rownames(sheet)]
fit_voom <- function() eBayes(lmFit(voom(calcNormFactors(DGEList(counts)), design), design))

if (arguments[1] == "hits") {
  library_sizes <- estimateDisp(calcNormFactors(DGEList(counts)), design)
  edger <- glmQLFTest(glmQLFit(library_sizes, design))$table$PValue
  write.csv(data.frame(voom = fit_voom()$p.value[, ncol(design)], edger), arguments[4])
  quit()
}

seconds <- function(work) median(replicate(6, system.time(work())[["elapsed"]])[-1])
cat("voom", seconds(fit_voom), "\n")
symbols <- read.csv(arguments[5], row.names = 1)
sets <- read_sets(arguments[4], symbols[rownames(counts), "symbol"])
logs <- voom(calcNormFactors(DGEList(counts)), design)
cat("camera", seconds(function() camera(logs, sets, design)), "\n")
