"""The `portfolio` study, which chooses which sites to build, how, and when."""

from geoptima.studies.portfolio.study import PortfolioResult, portfolio

__all__ = ["PortfolioResult", "portfolio"]
