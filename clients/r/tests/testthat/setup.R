# The tests start the installed program, on a database of their own.
withr::local_envvar(
  ROBUST_SCREENING_URL = NA, ConnectionStrings__Postgres = NA, ROBUST_SCREENING_DATA = tempfile("data"),
  .local_envir = teardown_env()
)
withr::defer(disconnect(), teardown_env())

# Logs of 200 genes in 4 against 4, of which the first 15 rise. By the alphabet, the reference would be the other group.
set.seed(1)
logs <- matrix(rnorm(1600, 8, sqrt(4 / rchisq(200, 4)) / 3), 200, dimnames = list(paste0("g", 1:200), paste0("s", 1:8)))
logs[1:15, 5:8] <- logs[1:15, 5:8] + 4
sheet <- data.frame(drug = factor(rep(c("untreated", "treated"), each = 4), c("untreated", "treated")), row.names = colnames(logs))

quietly <- suppressMessages
