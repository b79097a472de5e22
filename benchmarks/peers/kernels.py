"""Seconds a feature for scikit-learn. Arguments: a file of doubles (response, exposure, features), n, and the feature count."""
import os
import sys
import timeit


def main(path: str, samples: int, features: int) -> None:
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    try:
        import numpy
        from sklearn.feature_selection import f_regression
    except ImportError:
        print("skipped f_regression because scikit-learn is not installed")
        return
    cells = numpy.fromfile(path).reshape(features + 2, samples)
    seconds = numpy.median(timeit.repeat(lambda: f_regression(cells[2:].T, cells[0]), number=1, repeat=30))
    print("f_regression", seconds / features)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
