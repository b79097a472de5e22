test_that("stored data is not sent again, and other data is a version", {
  versions <- vapply(list(logs, logs, logs + 1), function(values) upload(values, sheet, name = "twice")$view$version, 0L)

  expect_identical(versions, c(1L, 1L, 2L))
  expect_identical(upload(logs, sheet)$path, upload(logs, sheet)$path)
})

test_that("large data goes by tus, and lost replies make nothing twice", {
  withr::local_options(robustscreening.resumable = 1)
  service <- usual_service()
  get_json(service, "/methods")
  to_lose <- c("POST /uploads", "PATCH /uploads", "POST /datasets", "POST /screenings")
  real <- fetch
  withr::defer(utils::assignInNamespace("fetch", real, "robustscreening"))
  utils::assignInNamespace("fetch", ns = "robustscreening", function(service, method, path, ...) {
    reply <- real(service, method, path, ...)
    is_lost <- startsWith(paste(method, path), to_lose)
    to_lose <<- to_lose[!is_lost]
    if (any(is_lost)) list(status_code = 0, cause = "lost") else reply
  })

  results <- quietly(screen_features(logs, sheet, response = "drug", options = list(name = "lossy")))

  datasets <- get_json(service, "/datasets", name = "lossy")$items
  expect_length(to_lose, 0)
  expect_length(datasets, 1)
  expect_length(get_json(service, "/screenings", datasetId = datasets[[1]]$id)$items, 1)
  expect_setequal(results$feature[1:15], paste0("g", 1:15))
})

test_that("a matrix too large to be made dense goes up", {
  names <- list(paste0("g", 1:1e5), paste0("c", 1:1e5))
  huge <- Matrix::sparseMatrix(c(1, 7, 1e5), c(1, 3, 1e5), x = c(1, 2, 3), dimnames = names)

  expect_identical(suppressWarnings(upload(huge))$view[c("samples", "features")], list(samples = 100000L, features = 100000L))
})

test_that("a folder of files is one dataset", {
  folder <- withr::local_tempdir()
  for (k in 1:3) writeLines(c(paste0("g1\t", k), "g2\t10"), file.path(folder, paste0(letters[k], ".counts")))

  expect_equal(check_samples(upload(folder))[c("id", "total")], data.frame(id = letters[1:3], total = 11:13))
})

test_that("an interrupt cancels the job", {
  dataset <- upload(matrix(rnorm(40000), 200), data.frame(y = rnorm(200)))
  interrupter <- processx::process$new("sh", c("-c", paste("sleep 2; kill -INT", Sys.getpid())))
  asking <- function() screen_features(dataset, response = "y", method = "rc", inference = "wild-bootstrap", replicates = 999999)

  tryCatch(asking(), interrupt = identity, robustscreening_interrupt = identity)

  interrupter$wait()
  expect_identical(get_json(usual_service(), "/screenings", limit = 1)$items[[1]]$status, "canceled")
})

test_that("the program's absence is explained", {
  withr::local_envvar(ROBUST_SCREENING_TOOL = "no-such-program")

  expect_error(connect(), "dotnet tool install", class = "robustscreening_unavailable")
})
