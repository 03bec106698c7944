"""The Race: methods factorize one matrix side by side."""
