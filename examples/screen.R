# From data frames to a data frame, with the package robustscreening. Run it in this folder.
library(robustscreening)

expression <- read.delim("expression.tsv", row.names = 1, check.names = FALSE)
patients <- read.csv("samples.csv", row.names = 1)
results <- screen_features(expression, patients, response = "relapse", case = "yes", exposures = "age")
write.csv(results, "results.csv", row.names = FALSE)
