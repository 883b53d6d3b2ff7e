//! Numbers, text and enum items as commands spell them. Reading them back gives the same value.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use graphlet_analysis::ir::Model;

use crate::value::{DoubleText, Value};

/// Text in double quotes, with escapes.
pub(crate) struct Quoted<'a>(pub(crate) &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_char('"')?;
        let mut rest = self.0;
        while let Some(at) = rest.find(['"', '\\', '\n', '\r', '\t']) {
            out.write_str(&rest[..at])?;
            out.write_str(match rest.as_bytes()[at] {
                b'"' => "\\\"",
                b'\\' => "\\\\",
                b'\n' => "\\n",
                b'\r' => "\\r",
                _ => "\\t",
            })?;
            rest = &rest[at + 1..];
        }
        write!(out, "{rest}\"")
    }
}

/// Writes a value that refers to nothing. False, with nothing written, for any other.
pub(crate) fn write_plain(out: &mut dyn Write, value: &Value, model: &Model) -> io::Result<bool> {
    match *value {
        Value::Null => out.write_all(b"null"),
        Value::Bool(truth) => write!(out, "{truth}"),
        Value::Byte(number) => write!(out, "{number}Y"),
        Value::Short(number) => write!(out, "{number}S"),
        Value::Int(number) => write!(out, "{number}"),
        Value::Long(number) => write!(out, "{number}L"),
        Value::Float(number) if number.is_finite() => write!(out, "{number:?}f"),
        Value::Double(number) if number.is_finite() => write!(out, "{number:?}"),
        Value::Float(_) | Value::Double(_) => {
            write!(out, "{}", DoubleText(value.as_double().unwrap_or(f64::NAN)))
        }
        Value::Str(ref text) => write!(out, "{}", Quoted(text)),
        Value::Enum(id, number) => {
            let enumeration = model.enumeration(id);
            match enumeration.items.iter().find(|(_, own)| *own == number) {
                Some((item, _)) => write!(out, "{}::{item}", enumeration.name),
                None => write!(out, "{number}"),
            }
        }
        _ => return Ok(false),
    }?;
    Ok(true)
}
