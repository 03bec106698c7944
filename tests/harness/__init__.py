"""Real servers, browsers and visitors on loopback, for the tests and the benchmarks."""
