# The whole script that a lab would run on airway: voom.R COUNTS SHEET OUTPUT
suppressPackageStartupMessages(library(edgeR))
arguments <- commandArgs(trailingOnly = TRUE)
counts <- as.matrix(read.csv(arguments[1], row.names = 1))
design <- model.matrix(~ celltype + dex, read.csv(arguments[2]))
kept <- calcNormFactors(DGEList(counts[rowMeans(counts) >= 10, ]))
write.csv(topTable(eBayes(lmFit(voom(kept, design), design)), coef = ncol(design), number = Inf), arguments[3])
