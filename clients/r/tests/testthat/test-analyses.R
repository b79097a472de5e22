test_that("every kind of data gives limma's answer", {
  fit <- limma::eBayes(limma::lmFit(logs, model.matrix(~drug, sheet)), trend = TRUE)
  kinds <- list(
    list(logs, sheet[8:1, , drop = FALSE]),
    list(t(logs), sheet),
    list(Matrix::Matrix(logs, sparse = TRUE), sheet),
    list(cbind(sheet, t(logs))),
    list(SummarizedExperiment::SummarizedExperiment(list(other = -logs, logs = logs), colData = sheet), options = list(layer = "logs")),
    list(edgeR::DGEList(logs, samples = sheet)),
    list(Biobase::ExpressionSet(logs, Biobase::AnnotatedDataFrame(sheet)))
  )
  for (kind in kinds) {
    results <- quietly(do.call(screen_features, c(kind, response = "drug", robust = FALSE)))
    at <- match(rownames(logs), results$feature)
    expect_equal(results$pValue[at], unname(fit$p.value[, 2]), tolerance = 1e-9)
    expect_equal(results$effect[at], unname(fit$coefficients[, 2]), tolerance = 1e-12)
  }
})

test_that("a single label is a list, and results go on to sets, figures and a report", {
  symbols <- data.frame(symbol = toupper(rownames(logs)), row.names = rownames(logs))
  expect_message(results <- screen_features(logs, sheet, response = "drug", case = "untreated", features = symbols), "of 200")
  sets <- quietly(enrich(results[1:3, ], list(risen = paste0("G", 1:15), still = paste0("G", 101:120)), by = "symbol"))

  expect_setequal(results$symbol[1:15], paste0("G", 1:15))
  expect_match(summary(results), "higher in untreated")
  expect_identical(c(sets$set[1], sets$direction[1]), c("risen", "down"))
  expect_match(rawToChar(figure(results, "groups", feature = "g3")$svg), "G3")
  expect_match(repr::repr_html(figure(sets)), "^<img src=\"data:image/svg")
  expect_s3_class(knitr::knit_print(figure(results)), "knit_asis")
  expect_identical(readBin(save_figure(figure(results), tempfile(fileext = ".png")), "raw", 4)[2:4], charToRaw("PNG"))
  expect_match(readLines(report(results, tempfile(fileext = ".html")), warn = FALSE), "higher in untreated", all = FALSE)
})

test_that("a batch is combined, and numbered factors stay labels", {
  sites <- transform(sheet, site = factor(rep(1:2, 4)))
  cohorts <- quietly(batch(logs, sites, within = "site", response = "drug"))
  adjusted <- quietly(screen_features(logs, sites, response = "drug", exposures = "site", where = list(site = 1:2)))

  expect_identical(c(table(cohorts$label)), c("1" = 200L, "2" = 200L))
  expect_setequal(quietly(combine_studies(cohorts))$feature[1:15], paste0("g", 1:15))
  expect_identical(member(cohorts, 2)$pValue, cohorts$pValue[cohorts$label == "2"])
  expect_identical(attr(adjusted, "job")$view$request$categorical, list("site"))
})

test_that("warnings and refusals are conditions with their advice", {
  counts <- round(2^logs * 1:200)
  advice <- expect_warning(quietly(screen_features(counts, sheet, response = "drug")), class = "robustscreening_warning")
  followed <- quietly(do.call(screen_features, c(list(counts, sheet, response = "drug"), advice$suggestion)))
  cut <- withr::local_tempfile(lines = c("id,a,b", "s1,1,2", "cut,1", "s2,3,4", "s3,5,6"), fileext = ".csv")
  refusal <- expect_error(upload(cut), class = "robustscreening_refusal")

  expect_identical(advice$code, "not-on-logs")
  expect_true(attr(followed, "job")$view$request$log2)
  expect_identical(check_samples(do.call(upload, c(cut, refusal$remedies[[1]]$options)))$id, c("s1", "s2", "s3"))
  expect_error(screen_features(logs, sheet, response = "drug", min_meen = 1), "minMean", class = "robustscreening_refusal")
})
