//! C's integer operators, and the value of a constant expression.

use super::syntax::{self, Expr, Form, Type};
use crate::fault::quoted;

/// How 64 bits are compared, divided and shifted.
#[derive(Clone, Copy, PartialEq)]
pub enum Arithmetic {
    Signed,
    /// As the device-tree compiler has it.
    Unsigned,
}

impl Arithmetic {
    /// None where C gives no value, as for a division by zero.
    pub fn apply(self, operator: &str, a: i64, b: i64) -> Option<i64> {
        let [a, b] = [a, b].map(|it| match self {
            Self::Signed => i128::from(it),
            Self::Unsigned => i128::from(it as u64),
        });
        let value = match operator {
            "+" => a + b,
            "-" => a - b,
            "*" => a.wrapping_mul(b),
            "/" => a.checked_div(b)?,
            "%" => a.checked_rem(b)?,
            "<<" if (0..64).contains(&b) => a << b,
            ">>" if (0..64).contains(&b) => a >> b,
            "&" => a & b,
            "|" => a | b,
            "^" => a ^ b,
            "==" => (a == b).into(),
            "!=" => (a != b).into(),
            "<" => (a < b).into(),
            ">" => (a > b).into(),
            "<=" => (a <= b).into(),
            ">=" => (a >= b).into(),
            "&&" => (a != 0 && b != 0).into(),
            "||" => (a != 0 || b != 0).into(),
            _ => return None,
        };
        Some(value as i64)
    }

    /// The value of an expression whose names `constant` resolves, or why it has none.
    pub fn evaluate(
        self,
        text: &str,
        mut constant: impl FnMut(&str) -> Option<u64>,
    ) -> Result<u64, String> {
        if let Some(number) = syntax::integer(text) {
            return Ok(number);
        }
        let (expression, rest) = syntax::parse_expression(text);
        let value = expression
            .map(|it| self.fold(&it, text, &mut constant))
            .transpose()?;
        match (value, rest.first()) {
            (Some(value), None) => Ok(value as u64),
            (None, None) => Err("a number is missing, or an expression is incomplete".into()),
            (None, Some(token)) if token.is_number() => Err(not_an_integer(token.text)),
            (None, Some(_)) if rest.len() > syntax::MAX_DEPTH => {
                Err("an expression nests too deeply".into())
            }
            (_, Some(token)) => {
                let rest = &text[token.text.as_ptr().addr() - text.as_ptr().addr()..];
                Err(format!(
                    "a number or expression cannot be read at {}",
                    quoted(rest)
                ))
            }
        }
    }

    fn fold(
        self,
        expression: &Expr,
        text: &str,
        constant: &mut dyn FnMut(&str) -> Option<u64>,
    ) -> Result<i64, String> {
        let mut value = |part: &Expr| self.fold(part, text, constant);
        let (operator, a, b) = match &expression.form {
            &Form::Integer(number) => return Ok(number),
            Form::Name(name) => {
                let undefined = || format!("{} is not defined in this file", quoted(name));
                return constant(name).map(|it| it as i64).ok_or_else(undefined);
            }
            Form::Call(name, _) if self == Self::Signed => return value(name),
            Form::Call(name, _) => return value(name).and(Err(not_an_integer(text))),
            Form::Cast(Type::Integer { bytes, signed }, operand) => {
                return Ok(narrow(value(operand)?, *bytes, *signed));
            }
            Form::Choose(condition, Some(a), b) => {
                let [condition, a, b] = [value(condition)?, value(a)?, value(b)?];
                return Ok(if condition != 0 { a } else { b });
            }
            Form::Prefix(operator, operand) => {
                let (operator, b) = as_binary(operator).ok_or_else(|| not_an_integer(text))?;
                (operator, value(operand)?, b)
            }
            Form::Binary(operator, a, b) => (*operator, value(a)?, value(b)?),
            _ => return Err(not_an_integer(text)),
        };
        self.apply(operator, a, b)
            .ok_or_else(|| format!("`{a} {operator} {b}` has no value"))
    }
}

/// The value of an unsigned expression whose names `constant` resolves, or why it has none.
pub fn evaluate(text: &str, constant: impl FnMut(&str) -> Option<u64>) -> Result<u64, String> {
    Arithmetic::Unsigned.evaluate(text, constant)
}

/// The binary operator and right operand that do what a prefix operator does.
pub fn as_binary(prefix: &str) -> Option<(&'static str, i64)> {
    Some(match prefix {
        "!" => ("==", 0),
        "~" => ("^", -1),
        "-" => ("*", -1),
        "+" => ("+", 0),
        _ => return None,
    })
}

/// What is left of a number in an integer of this size.
pub fn narrow(number: i64, bytes: u8, signed: bool) -> i64 {
    let spare = 64 - 8 * u32::from(bytes);
    match (bytes, signed) {
        (0, _) => (number != 0).into(),
        (_, true) => number << spare >> spare,
        (_, false) => ((number as u64) << spare >> spare) as i64,
    }
}

fn not_an_integer(text: &str) -> String {
    format!("{} is not a C integer of up to 64 bits", quoted(text))
}
