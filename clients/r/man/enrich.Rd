\name{enrich}
\alias{enrich}
\alias{combine_studies}
\title{Test gene sets, and combine cohorts}
\description{Both use whole screenings, whichever rows their data frames still have.}
\usage{
enrich(results, sets, ...)
combine_studies(studies, ...)
}
\arguments{
\item{results}{Those of a screening.}
\item{sets}{The path of a GMT file, or a named list of members.}
\item{studies}{A list of screenings' results, or those of a batch \code{within} cohorts.}
\item{\dots}{\code{by}, the annotation to match by, and \code{fdr}. For sets also \code{match}, \code{min_size} and \code{max_size}.}
}
\value{A data frame, as for \code{\link{screen_features}}.}
