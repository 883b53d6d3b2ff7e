//! The productions. No word is reserved: each production tells a keyword from a name by what follows it.

mod calls;
pub(super) mod expressions;
mod graphlets;
pub(super) mod items;
mod model;
mod names;
mod patterns;
mod rule_calls;
pub(super) mod script;
mod sequences;
mod statements;

use super::Parser;
use super::cursor::Cursor;
use crate::SyntaxKind::{self, *};
