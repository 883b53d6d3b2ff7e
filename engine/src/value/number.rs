//! Floating-point numbers as .NET Framework prints them.

use std::fmt::{self, Write};

/// A `double` with at most 15 significant digits.
pub(crate) struct DoubleText(pub(crate) f64);

/// A `float` with at most 7 significant digits, without the language's `f` suffix.
pub(crate) struct FloatText(pub(crate) f32);

impl fmt::Display for DoubleText {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_general(out, self.0, 15)
    }
}

impl fmt::Display for FloatText {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_general(out, f64::from(self.0), 7)
    }
}

/// .NET's "G" format: positional while the exponent is above -5 and below `precision`.
fn write_general(out: &mut impl Write, number: f64, precision: usize) -> fmt::Result {
    if number.is_nan() {
        return out.write_str("NaN");
    }
    if number == 0.0 {
        return out.write_char('0');
    }
    if number < 0.0 {
        out.write_char('-')?;
    }
    if number.is_infinite() {
        return out.write_str("Infinity");
    }
    let scientific = format!("{:.*e}", precision - 1, number.abs());
    let (mantissa, exponent) = scientific.split_once('e').ok_or(fmt::Error)?;
    let exponent: isize = exponent.parse().map_err(|_| fmt::Error)?;
    let mantissa = mantissa.trim_end_matches('0').trim_end_matches('.');
    if exponent <= -5 || exponent >= precision as isize {
        return write!(out, "{mantissa}E{exponent:+03}");
    }
    let digits = mantissa.replace('.', "");
    if exponent < 0 {
        let width = digits.len() + exponent.unsigned_abs() - 1;
        return write!(out, "0.{digits:0>width$}");
    }
    let whole = exponent.unsigned_abs() + 1;
    match digits.split_at_checked(whole) {
        Some((whole, fraction)) if !fraction.is_empty() => write!(out, "{whole}.{fraction}"),
        _ => write!(out, "{digits:0<whole$}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles_have_fifteen_digits() {
        let cases = [
            (-0.0, "0"),
            (100.0, "100"),
            (-1.25, "-1.25"),
            (0.1 + 0.2, "0.3"),
            (1.0 / 3.0, "0.333333333333333"),
            (1.5e14, "150000000000000"),
            (1.5e15, "1.5E+15"),
            (1.5e-4, "0.00015"),
            (1e-5, "1E-05"),
            (f64::MAX, "1.79769313486232E+308"),
            (f64::NEG_INFINITY, "-Infinity"),
            (f64::NAN, "NaN"),
        ];
        for (number, text) in cases {
            assert_eq!(DoubleText(number).to_string(), text);
        }
    }

    #[test]
    fn floats_have_seven_digits() {
        for (number, text) in [(2.5 / 3.0, "0.8333333"), (2.5e6, "2500000"), (2.5e7, "2.5E+07")] {
            assert_eq!(FloatText(number).to_string(), text);
        }
    }
}
