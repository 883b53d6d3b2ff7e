//! Tests of the analysis through its public interface.

mod computations;
mod declarations;
