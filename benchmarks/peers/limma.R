# limma and Cox models on a matrix with samples in columns, and its sheet.
# With a third argument it is the whole script that a lab would run, from CSV to CSV.
suppressPackageStartupMessages({
  library(data.table)
  library(limma)
})
arguments <- commandArgs(trailingOnly = TRUE)
values <- as.matrix(fread(arguments[1]), rownames = 1)
sheet <- fread(arguments[2])
design <- model.matrix(~ group + age + sex + dose, sheet)

if (length(arguments) == 3) {
  fwrite(topTable(eBayes(lmFit(values, design)), coef = 2, number = Inf), arguments[3], row.names = TRUE)
  quit()
}

seconds <- function(work) median(replicate(6, system.time(work())[["elapsed"]])[-1])
cat("limma", seconds( function() eBayes(lmFit(values, design))), "\n")

outcome <- survival::Surv(sheet$months, sheet$died)
control <- survival::coxph.control()
cox <- function(row) {
  survival::coxph.fit(cbind(values[row, ], sheet$age, sheet$sex), outcome, NULL, NULL, NULL, control, NULL, "breslow", NULL, resid = FALSE)$coefficients[1]
}
cat("coxph.fit", seconds( function() parallel::mclapply(seq_len(nrow(values)), cox, mc.cores = parallel::detectCores())), "\n")
