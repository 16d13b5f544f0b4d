//! Reads SVG path data, the text of a `d` attribute, in one pass.

use std::f64::consts::PI;

use super::command::{Command, EllipticalArc, PathStep};
use super::vector::{Vector, point_at, position};
use crate::base::{ElementKind, Error, Result};
use crate::geom::Point;

/// The most bytes of SVG path data that are read.
pub const MAX_SVG_BYTES: usize = 1 << 28;

pub(crate) fn check_svg_length(length: usize) -> Result<()> {
    if length > MAX_SVG_BYTES {
        return Err(Error::limit("{} bytes of path data are more than the limit of {}")
            .with([length, MAX_SVG_BYTES]));
    }
    Ok(())
}

/// Visits each command of `text`, in absolute coordinates and with its shorthand expanded.
#[inline(never)]
pub(crate) fn parse_svg(text: &[u8], visit: &mut dyn FnMut(Command) -> Result<()>) -> Result<()> {
    check_svg_length(text.len())?;
    // A file may begin with UTF-8's byte-order mark.
    let offset = if text.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 };
    let mut scanner = Scanner { text, offset, follows_comma: false };
    scanner.skip_spaces();
    if !matches!(scanner.peek(), None | Some(b'M' | b'm')) {
        return Err(scanner.unexpected("path data must begin with M or m, at offset {}"));
    }
    let mut pen = Pen { at: Vector::ZERO, start: Vector::ZERO, previous: Command::Close };
    let mut letter = b'M';
    // A comma at the very end leads to one more turn, which reports the missing number.
    while scanner.peek().is_some() || scanner.follows_comma {
        let start = scanner.offset;
        let is_number = matches!(scanner.peek(), Some(b'0'..=b'9' | b'.' | b'+' | b'-'));
        letter = match letter {
            _ if !is_number && !scanner.follows_comma => scanner.letter()?,
            b'Z' | b'z' => return Err(fault("Z takes no numbers, but one is at offset {}", start)),
            // More numbers repeat the command, except that a move goes on with lines.
            b'M' => b'L',
            b'm' => b'l',
            repeated => repeated,
        };
        let command = pen.read(letter, &mut scanner)?;
        // Each number is finite, but a sum of relative ones need not be.
        if !PathStep::from(command).is_finite() {
            return Err(fault("the command at offset {} goes out of the range of a double", start));
        }
        visit(command)?;
    }
    Ok(())
}

#[cold]
#[inline(never)]
fn fault(message: &'static str, offset: usize) -> Error {
    Error::data(message).naming(ElementKind::Offset, [offset as u32])
}

/// What relative and shorthand commands refer to.
struct Pen {
    at: Vector,
    /// Of the subpath.
    start: Vector,
    previous: Command,
}

impl Pen {
    /// Reads the numbers of one command, and moves to its end.
    fn read(&mut self, letter: u8, scanner: &mut Scanner<'_>) -> Result<Command> {
        let at = self.at;
        // A small letter's coordinates are relative to the pen.
        let origin = if letter.is_ascii_lowercase() { at } else { Vector::ZERO };
        // S and T mirror the last control point of a curve of their own degree.
        let mirrored = point_at(match (letter.to_ascii_uppercase(), self.previous) {
            (b'S', Command::Cubic(_, control, _)) | (b'T', Command::Quadratic(control, _)) => {
                at + (at - position(control))
            }
            _ => at,
        });
        // Step 1: read as many numbers as the command takes.
        let (letter, mut numbers) = (letter.to_ascii_uppercase(), [0.0; 7]);
        let count = match letter {
            b'H' | b'V' => 1,
            b'M' | b'L' | b'T' => 2,
            b'Q' | b'S' => 4,
            b'C' => 6,
            b'A' => 7,
            _ => 0,
        };
        for (position, number) in numbers[..count].iter_mut().enumerate() {
            let is_flag = letter == b'A' && matches!(position, 3 | 4);
            *number = if is_flag { scanner.flag()?.into() } else { scanner.number()? };
        }
        // Step 2: make its points absolute.
        let point =
            |first: usize| Point::new(origin.x + numbers[first], origin.y + numbers[first + 1]);
        let command = match letter {
            b'M' => Command::Move(point(0)),
            b'L' => Command::Line(point(0)),
            b'H' => Command::Line(Point::new(origin.x + numbers[0], at.y)),
            b'V' => Command::Line(Point::new(at.x, origin.y + numbers[0])),
            b'Q' => Command::Quadratic(point(0), point(2)),
            b'T' => Command::Quadratic(mirrored, point(0)),
            b'C' => Command::Cubic(point(0), point(2), point(4)),
            b'S' => Command::Cubic(mirrored, point(0), point(2)),
            b'A' => Command::Arc(EllipticalArc {
                // Adding 0 turns -0 into 0, as it does in the points.
                radii: Point::new(0.0 + numbers[0], 0.0 + numbers[1]),
                // In this order, right angles become the doubles that stand for them.
                rotation: numbers[2] / 180.0 * PI,
                large: numbers[3] != 0.0,
                sweep: numbers[4] != 0.0,
                to: point(5),
            }),
            _ => Command::Close,
        };
        // Step 3: move the pen.
        self.at = match command {
            Command::Move(to) => {
                self.start = position(to);
                self.start
            }
            Command::Line(to) | Command::Quadratic(_, to) | Command::Cubic(_, _, to) => {
                position(to)
            }
            Command::Arc(arc) => position(arc.to),
            Command::Close => self.start,
        };
        self.previous = command;
        Ok(command)
    }
}

/// Each reading method takes one token and the separator after it.
struct Scanner<'a> {
    text: &'a [u8],
    offset: usize,
    /// Whether that separator had a comma, after which only a number may come.
    follows_comma: bool,
}

impl Scanner<'_> {
    fn peek(&self) -> Option<u8> {
        self.text.get(self.offset).copied()
    }

    /// Takes the next byte if it is one of `choices`.
    fn take(&mut self, choices: [u8; 2]) -> bool {
        let is_there = self.peek().is_some_and(|byte| byte == choices[0] || byte == choices[1]);
        self.offset += usize::from(is_there);
        is_there
    }

    /// Space, tab, line feed, form feed and carriage return.
    fn skip_spaces(&mut self) {
        while self.peek().is_some_and(|byte| byte.is_ascii_whitespace()) {
            self.offset += 1;
        }
    }

    /// Returns how many there were.
    fn skip_digits(&mut self) -> usize {
        let count =
            self.text[self.offset..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.offset += count;
        count
    }

    #[inline(never)]
    fn skip_separator(&mut self) {
        self.skip_spaces();
        self.follows_comma = self.take(*b",,");
        self.skip_spaces();
    }

    fn letter(&mut self) -> Result<u8> {
        let letter = self.peek().filter(|byte| b"MZLHVCSQTA".contains(&byte.to_ascii_uppercase()));
        let letter = letter.ok_or_else(|| self.unexpected("expected a command at offset {}"))?;
        self.offset += 1;
        self.skip_spaces();
        Ok(letter)
    }

    /// One digit, which needs no separator after it.
    fn flag(&mut self) -> Result<bool> {
        let is_set = self.peek() == Some(b'1');
        if !self.take(*b"01") {
            return Err(self.unexpected("expected an arc's flag, 0 or 1, at offset {}"));
        }
        self.skip_separator();
        Ok(is_set)
    }

    /// The longest text that is a number, so `1.5.5` and `1-2` are two numbers each.
    #[inline(never)]
    fn number(&mut self) -> Result<f64> {
        let start = self.offset;
        // The grammar is an optional sign, digits with an optional point, and an optional exponent.
        self.take(*b"+-");
        let mut digits = self.skip_digits();
        if self.take(*b"..") {
            digits += self.skip_digits();
        }
        if digits == 0 {
            self.offset = start;
            return Err(self.unexpected("expected a number at offset {}"));
        }
        if self.take(*b"eE") {
            self.take(*b"+-");
            match self.skip_digits() {
                0 => return Err(self.unexpected("expected an exponent's digits at offset {}")),
                // The standard library caps such an exponent, which so many digits could cancel.
                6.. if digits > 60_000 => {
                    return Err(fault("the number at offset {} is too long", start));
                }
                _ => {}
            }
        }
        // The standard library rounds correctly, in linear time, and knows no locale.
        let token = str::from_utf8(&self.text[start..self.offset]).ok();
        let value = token.and_then(|token| token.parse::<f64>().ok());
        self.skip_separator();
        value
            .filter(|value| value.is_finite())
            .ok_or_else(|| fault("the number at offset {} is out of the range of a double", start))
    }

    /// The error for the next byte, which names a likelier cause than `message` where there is one.
    #[cold]
    #[inline(never)]
    fn unexpected(&self, message: &'static str) -> Error {
        let message = match self.text[self.offset..] {
            [] => "the path data ends in the middle of a command, at offset {}",
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => "the text at offset {} is UTF-16: pass UTF-8",
            [0, ..] => "a NUL byte is at offset {}: the length is too long, or the text is UTF-16",
            [0x80..=0xff, ..] => {
                "the character at offset {} is not ASCII, such as a no-break space or a minus sign"
            }
            [b'<', ..] => "markup is at offset {}: pass only the value of the d attribute",
            [b'&', ..] => "an XML entity is at offset {}: decode the attribute first",
            _ => message,
        };
        fault(message, self.offset)
    }
}
