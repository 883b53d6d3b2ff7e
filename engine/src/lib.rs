//! Runs a typed program on a graph.
