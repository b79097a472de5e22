\name{upload}
\alias{upload}
\alias{check_samples}
\alias{delete_dataset}
\title{Store data, and check its samples}
\description{What is stored already is not sent again, and sparse data stays sparse.}
\usage{
upload(data, samples = NULL, features = NULL, ..., name = NULL,
  service = usual_service())
check_samples(dataset)
delete_dataset(dataset)
}
\arguments{
\item{data}{A matrix or a sparse matrix with features in rows, a data frame, a \code{SummarizedExperiment}, a \code{DGEList}, an
\code{ExpressionSet}, or paths of files and folders.}
\item{samples, features}{Sheets, as data frames or paths. They are joined by name. Those of a Bioconductor object are its own,
unless others are given.}
\item{\dots}{Options of the upload, such as \code{layer} or \code{collapse_by}.}
\item{name}{Under a name in use, other data becomes its next version.}
\item{service}{From \code{\link{connect}}.}
\item{dataset}{What \code{upload} returned.}
}
\value{A dataset. \code{check_samples} gives a data frame with each sample's total, detected features, oddness and variables.}
