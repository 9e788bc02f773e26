"""The common part of the packages LinearAlgebra, linalg and VectorCalculus."""

from detools.maple.commands.linear_algebra_package import eigenvalues, matrices, vector_calculus

__all__ = ["eigenvalues", "matrices", "vector_calculus"]
