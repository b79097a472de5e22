# Takes Bioconductor's objects apart. Their packages are needed only by those who hold one.

plain_columns <- function(table, names) {
  columns <- Filter(function(column) is.atomic(column) && is.null(dim(column)), as.list(table))
  if (!length(columns)) return(NULL)
  if (anyDuplicated(names)) columns <- c(list(id = names), columns)
  data.frame(columns, row.names = if (!anyDuplicated(names)) names, check.names = FALSE)
}

contents_of <- function(data, layer) {
  if (inherits(data, "SummarizedExperiment")) {
    values <- SummarizedExperiment::assay(data, layer %||% 1)
    return(list(values, SummarizedExperiment::colData(data), SummarizedExperiment::rowData(data)))
  }
  if (inherits(data, "ExpressionSet")) {
    return(list(Biobase::assayDataElement(data, layer %||% "exprs"), Biobase::pData(data), Biobase::fData(data)))
  }
  if (any(data$samples$norm.factors != 1)) {
    warning("The DGEList's norm.factors are not used. Ask for normalize = \"median-ratio\".", call. = FALSE)
  }
  list(data[[layer %||% "counts"]], data$samples[setdiff(names(data$samples), c("lib.size", "norm.factors"))], data$genes)
}

study_of <- function(data, samples, features, options) {
  if (inherits(data, c("SummarizedExperiment", "ExpressionSet", "DGEList"))) {
    contents <- contents_of(data, options$layer)
    data <- contents[[1]] %||% stop("There is no layer ", options$layer, ".", call. = FALSE)
    options$layer <- NULL
    samples <- samples %||% plain_columns(contents[[2]], colnames(data))
    features <- features %||% plain_columns(contents[[3]], rownames(data))
  }
  if (inherits(data, "DelayedArray")) data <- methods::as(data, "CsparseMatrix")
  if (isS4(samples)) samples <- plain_columns(samples, rownames(samples))
  list(values = data, samples = samples, features = features, options = options)
}
