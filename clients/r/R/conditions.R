`%||%` <- function(value, otherwise) if (is.null(value)) otherwise else value

fail <- function(kind, message, ...) {
  stop(errorCondition(message, ..., class = c(paste0("robustscreening_", kind), "robustscreening_error")))
}

as_code <- function(fields) {
  plain <- lapply(fields, function(value) if (length(value) && is.null(names(value))) unlist(value) else value)
  paste(names(plain), "=", vapply(plain, deparse1, ""), collapse = ", ")
}

with_remedies <- function(message, remedies) {
  lines <- vapply(remedies, function(remedy) paste0("\n  ", remedy$description, " ", as_code(remedy$options)), "")
  paste0(message, paste(lines, collapse = ""))
}

refuse <- function(problem) {
  message <- with_remedies(problem$detail, problem$remedies)
  fail("refusal", message, status = problem$status, code = problem$code, remedies = problem$remedies)
}

warn_of <- function(view) {
  for (found in view$warnings) {
    advice <- if (length(found$suggestion)) paste("\n  To follow it, set", as_code(found$suggestion))
    warning(warningCondition(
      paste0(with_remedies(found$message, found$remedies), advice),
      code = found$code, remedies = found$remedies, suggestion = found$suggestion, class = "robustscreening_warning"
    ))
  }
}
