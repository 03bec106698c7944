from concurrent.futures import ThreadPoolExecutor

from threadpoolctl import threadpool_info, threadpool_limits

from givens_explorer.kernels.threads import one_blas_thread


def limits():
    return {entry["num_threads"] for entry in threadpool_info() if entry["user_api"] == "blas"}


def test_the_last_of_two_overlapping_holders_restores_the_limit():
    first, second = one_blas_thread(), one_blas_thread()
    with threadpool_limits(2, "blas"), ThreadPoolExecutor(1) as other:
        before = limits()
        other.submit(first.__enter__).result()
        assert other.submit(limits).result() <= {1}
        with second:
            other.submit(first.__exit__, None, None, None).result()
            assert limits() <= {1}
        assert limits() == before
