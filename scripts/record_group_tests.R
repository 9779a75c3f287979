# Records R's and limma's tests of two groups in tests/measurements/r_answers.json, so that the tests need
# no R. Run from the project root:
#   Rscript scripts/record_group_tests.R
# Needs limma and jsonlite (Debian: r-bioc-limma, r-cran-jsonlite).

suppressMessages(library(limma))
set.seed(1)

# Features are in rows here, as limma wants them.
draw <- function(features, n1, n2, digits, missing, spread = sqrt(4 / rchisq(features, 4))) {
  group <- function(n, shift) {
    values <- round(10 + spread * (matrix(rnorm(features * n), features) + shift), digits)
    values[runif(length(values)) < missing] <- NA
    values
  }
  list(first = group(n1, 0), second = group(n2, 2 * (seq_len(features) %% 3 == 0)))
}

by_feature <- function(data, test) {
  answers <- sapply(seq_len(nrow(data$first)), function(i) {
    done <- tryCatch(suppressWarnings(test(data$second[i, ], data$first[i, ])), error = function(e) NULL)
    unname(sapply(c("statistic", "parameter", "p.value"), function(part) c(done[[part]], NA)[1]))
  })
  list(statistic = answers[1, ], df = answers[2, ], p = answers[3, ])
}

moderated <- function(values, design) {
  # From limma 3.62 on, this prior is the legacy one.
  legacy <- if (packageVersion("limma") >= "3.62") list(legacy = TRUE)
  fit <- do.call(eBayes, c(list(suppressWarnings(lmFit(values, design))), legacy))
  last <- ncol(design)
  # With a group missing altogether, limma's coefficient is no difference between groups.
  p <- ifelse(rowSums(is.na(fit$coefficients)) > 0, NA, fit$p.value[, last])
  list(statistic = fit$t[, last], df = fit$df.total, p = p, prior = c(1 / fit$df.prior, fit$s2.prior))
}

record <- function(data) {
  sizes <- c(ncol(data$first), ncol(data$second))
  data$unpaired <- list(
    welch = by_feature(data, t.test),
    student = by_feature(data, function(x, y) t.test(x, y, var.equal = TRUE)),
    moderated = moderated(cbind(data$first, data$second), cbind(1, rep(0:1, sizes))),
    rank = by_feature(data, wilcox.test)
  )
  if (sizes[1] == sizes[2]) data$paired <- list(
    student = by_feature(data, function(x, y) t.test(x, y, paired = TRUE)),
    moderated = moderated(data$second - data$first, matrix(1, sizes[1])),
    rank = by_feature(data, function(x, y) wilcox.test(round(x - y, 8)))
  )
  data
}

cases <- lapply(list(
  complete = draw(15, 4, 7, 4, 0),
  sparse = draw(30, 3, 3, 4, 0.3),
  tied = draw(15, 9, 9, 1, 0.1),
  around_fifty = draw(6, 51, 51, 4, 0.02),
  one_variance = draw(8, 5, 5, 4, 0, spread = 1)
), record)
versions <- lapply(c(R = "base", limma = "limma"), function(x) format(packageVersion(x)))
jsonlite::write_json(
  list(versions = versions, cases = cases), "tests/measurements/r_answers.json",
  digits = I(13), auto_unbox = TRUE, na = "null"
)
