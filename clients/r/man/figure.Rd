\name{figure}
\alias{figure}
\alias{save_figure}
\alias{report}
\title{Figures and the report}
\description{A figure shows in the viewer, in R Markdown and in Jupyter. The report is one HTML file.}
\usage{
figure(of, kind = NULL, ...)
save_figure(figure, file)
report(results, file)
}
\arguments{
\item{of}{Results or a dataset.}
\item{kind}{Such as \code{"volcano"}, \code{"heatmap"}, \code{"groups"} or \code{"similarity"}. By default the usual one.}
\item{\dots}{\code{feature}, \code{set}, \code{color}, \code{title}, \code{width} and \code{height}.}
\item{figure}{What \code{figure} returned.}
\item{results}{Those of any job.}
\item{file}{Where to save it. A figure's ends in \code{.svg} or \code{.png}.}
}
\value{A figure; or the file's path, invisibly.}
