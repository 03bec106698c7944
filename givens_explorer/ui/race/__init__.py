"""The Race: methods factorize one matrix side by side. Python feeds it, and `player/` plays it."""
