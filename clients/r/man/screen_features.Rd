\name{screen_features}
\alias{screen_features}
\alias{batch}
\alias{member}
\title{Rank features by their dependence on a response}
\description{\code{screen_features} goes from data to results. \code{batch} runs a screening for each class, pair, label or
response, and \code{member} takes one of those out, for its own figures and gene sets.}
\usage{
screen_features(data, samples = NULL, ..., response, features = NULL,
  options = list(), service = NULL)
batch(data, samples = NULL, ..., selected_only = FALSE, features = NULL,
  options = list(), service = NULL)
member(results, label)
}
\arguments{
\item{data, samples, features}{As for \code{\link{upload}}; or \code{data} is what that returned.}
\item{\dots}{Fields of the service's request, such as \code{exposures}, \code{subject}, \code{normalize}, \code{log2} and
\code{min_mean}, and the shorthands \code{case}, \code{reference}, \code{fdr}, \code{top}, \code{min_effect} and
\code{where = list(site = "A")}. The method is \code{"auto"} unless one is named. A batch also needs one of
\code{each_class_of}, \code{each_pair_of}, \code{within} and \code{responses}.}
\item{response}{The name of a column. Of a factor with two levels, the first is the reference.}
\item{options}{Those of the upload, such as \code{layer}.}
\item{service}{From \code{\link{connect}}. By default the last one that was connected.}
\item{selected_only}{Whether to fetch only the selected features.}
\item{results}{Those of a batch.}
\item{label}{One of their labels.}
}
\value{A data frame, best first. \code{summary} gives the answer in a sentence, and \code{attr(, "job")$view} all that the
service says of the job.}
\section{Conditions}{A warning has the class \code{robustscreening_warning}, with \code{code} and \code{suggestion}. An error has
the class \code{robustscreening_error}, and one of \code{robustscreening_refusal} (with \code{code} and \code{remedies}),
\code{robustscreening_job_failed} and \code{robustscreening_unavailable}. An interrupt cancels the job.}
\examples{\dontrun{
genes <- screen_features(counts, samples, response = "dex", subject = "celltype",
  normalize = "median-ratio", log2 = TRUE, min_mean = 10)
}}
