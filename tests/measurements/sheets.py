"""One small study, written in each layout."""

import numpy as np
import pandas as pd

FEATURES = ["mood", "sleep", "pain"]
SUBJECTS = [f"s{at}" for at in range(1, 7)]

_rng = np.random.default_rng(0)
PRE = pd.DataFrame(_rng.normal(20, 3, (6, 3)).round(2), pd.Index(SUBJECTS, name="subject"), FEATURES)
POST = (PRE + _rng.normal([2, 0, -1], 0.7, (6, 3))).round(2)
# In another order than PRE, so that pairing by position gives another answer.
SHUFFLED = POST.iloc[[3, 0, 5, 1, 2, 4]]


def csv(frame, index=False):
    return frame.to_csv(index=index).encode()


def in_rows():
    return pd.concat([PRE.assign(visit="pre"), SHUFFLED.assign(visit="post")]).reset_index()


def in_long_format():
    return in_rows().melt(["subject", "visit"], var_name="measure", value_name="score")


def in_named_columns():
    columns = pd.concat([PRE.rename("pre_{}".format), SHUFFLED.rename("post_{}".format)]).T
    return columns.rename_axis("measure").reset_index()


def under_a_row_of_groups():
    samples = in_rows()[["visit", "subject", *FEATURES]].rename("run{}x".format)
    return samples.T.rename_axis("sample").reset_index()


def a_row_for_each_subject():
    return PRE.add_suffix("_pre").join(POST[FEATURES[::-1]].add_suffix("_post")).reset_index()
