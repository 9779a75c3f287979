# Rebuilds the example data in fdrcore/examples. Run from the project root:
#   Rscript scripts/build_examples.R
# Needs the Bioconductor packages qvalue and multtest (Debian: r-bioc-qvalue, r-bioc-multtest).

save_example <- function(table, name) {
  write.csv(table, file.path("fdrcore", "examples", name), row.names = FALSE, quote = FALSE)
}

data(hedenfalk, package = "qvalue")
save_example(
  data.frame(gene = sprintf("gene %d", seq_along(hedenfalk$p)), p_value = hedenfalk$p),
  "hedenfalk.csv"
)

# Welch's two-sided t-test for each gene: 11 AML against 27 ALL samples.
data(golub, package = "multtest")
aml <- golub.cl == 1
save_example(
  data.frame(
    probe = golub.gnames[, 3],
    mean_difference = round(rowMeans(golub[, aml]) - rowMeans(golub[, !aml]), 5),
    p_value = apply(golub, 1, function(gene) t.test(gene[aml], gene[!aml])$p.value)
  ),
  "golub.csv"
)

# A small study from the same data: Student's t-test on the first eight samples of each kind. The mean and
# standard deviation ignore the labels, so for normal data they are independent of a true null's p-value.
first <- golub[, which(aml)[1:8]]
second <- golub[, which(!aml)[1:8]]
save_example(
  data.frame(
    probe = golub.gnames[, 3],
    mean_expression = round(rowMeans(cbind(first, second)), 4),
    overall_sd = round(apply(cbind(first, second), 1, sd), 4),
    mean_difference = round(rowMeans(first) - rowMeans(second), 4),
    p_value = signif(sapply(seq_len(nrow(golub)), function(i) t.test(first[i, ], second[i, ], var.equal = TRUE)$p.value), 6)
  ),
  "golub16.csv"
)

# As printed in Section 4 of Benjamini and Hochberg (1995).
printed <- c(.0001, .0004, .0019, .0095, .0201, .0278, .0298, .0344, .0459, .3240, .4262, .5719, .6528, .7590, 1)
save_example(
  data.frame(endpoint = sprintf("endpoint %d", seq_along(printed)), p_value = sprintf("%.4f", printed)),
  "bh1995.csv"
)

# The measurements behind golub16.csv, as a user would have them: a row for each gene, a column for each sample.
values <- round(cbind(second, first), 2)
colnames(values) <- c(paste0("ALL_", 1:8), paste0("AML_", 1:8))
save_example(data.frame(probe = golub.gnames[, 3], values), "golub_measurements.csv")
