\name{connect}
\alias{connect}
\alias{disconnect}
\title{Choose the service}
\description{The first call that needs a service connects by itself. Without a URL, the installed program
\code{robust-screening} is started, and runs until R ends or \code{disconnect} is called.}
\usage{
connect(url = NULL, key = NULL, workspace = NULL, patience = 60)
disconnect(service = known$usual)
}
\arguments{
\item{url, key, workspace}{By default the variables \env{ROBUST_SCREENING_URL}, \env{ROBUST_SCREENING_KEY} and
\env{ROBUST_SCREENING_WORKSPACE}.}
\item{patience}{The seconds for which an outage is waited out.}
\item{service}{What \code{connect} returned. By default the last one.}
}
\value{The service, invisibly. Later calls use it.}
