# From arguments to the API's requests.

lists <- c(
  "case", "reference", "exposures", "categorical", "linear", "levels", "exclude", "eventValues", "omitSamples", "responses", "match"
)

# Shorthands, each with the object that it belongs to and its field there.
nested <- list(
  case = c("compare", "case"), reference = c("compare", "reference"),
  fdr = c("select", "fdr"), top = c("select", "top"), threshold = c("select", "threshold"), minEffect = c("select", "minEffect"),
  replicates = c("inference", "replicates"), interactionReference = c("interaction", "reference")
)

# R has no scalars, so what the API takes as a list is made one.
as_labels <- function(values) {
  values <- unlist(values, use.names = FALSE)
  as.list(if (is.numeric(values)) values else as.character(values))
}

# In the API's spelling. NULL leaves a field out.
fields_of <- function(given) {
  if (length(given) && (is.null(names(given)) || !all(nzchar(names(given))))) stop("Name each further argument.", call. = FALSE)
  given <- Filter(Negate(is.null), given)
  names(given) <- gsub("[_.](.)", "\\U\\1", names(given), perl = TRUE)
  if (anyDuplicated(names(given))) stop("The argument ", names(given)[anyDuplicated(names(given))], " is given twice.", call. = FALSE)
  is_list <- names(given) %in% lists
  given[is_list] <- lapply(given[is_list], as_labels)
  given
}

rules_of <- function(where) {
  if (!is.null(names(where))) where <- Map(function(name, kept) list(variable = name, "in" = kept), names(where), where)
  unname(lapply(where, function(rule) {
    is_list <- names(rule) %in% c("in", "notIn")
    replace(rule, is_list, lapply(rule[is_list], as_labels))
  }))
}

screening_request <- function(given) {
  request <- fields_of(given)
  request[["method"]] <- request[["method"]] %||% "auto"
  if (is.character(request[["interaction"]])) request[["interaction"]] <- list(variable = request[["interaction"]])
  if (is.character(request[["inference"]])) request[["inference"]] <- list(method = request[["inference"]])
  if (length(request[["compare"]])) request[["compare"]] <- fields_of(request[["compare"]])
  if (length(request[["where"]])) request[["where"]] <- rules_of(request[["where"]])
  for (name in intersect(names(nested), names(request))) {
    parent <- nested[[name]][1]
    request[[parent]] <- c(request[[parent]], structure(request[name], names = nested[[name]][2]))
    request[[name]] <- NULL
  }
  request
}

factor_levels <- function(study) {
  columns <- c(list(), if (is.data.frame(study$values)) study$values, if (is.data.frame(study$samples)) study$samples)
  lapply(Filter(is.factor, columns), function(column) levels(droplevels(column)))
}

# In R a factor's first level is the reference, where the service would go by the alphabet.
with_factor_order <- function(request, levels) {
  known <- levels[[request[["response"]] %||% ""]]
  if (length(known) == 2 && is.null(request[["compare"]]) && is.null(request[["levels"]])) {
    request[["compare"]] <- list(case = list(known[2]), reference = list(known[1]))
  }
  baseline <- levels[[request[["interaction"]][["variable"]] %||% ""]][1]
  if (!is.null(baseline)) request[["interaction"]][["reference"]] <- request[["interaction"]][["reference"]] %||% baseline
  request
}
