//! SVG path data through the C API: the bytes as they are, and then as the choices of a writer that
//! spells known numbers in many ways. Whatever is read is also filled and stroked.
#![allow(unsafe_code, reason = "calls the C API")]

use std::ptr::null_mut;
use std::slice;

use polyloc::ffi::error::*;
use polyloc::ffi::path::*;
use polyloc::ffi::polygon::polyloc_polygon_free;
use polyloc::ffi::stroke::{polyloc_polygon_create_from_stroke, polyloc_stroke};

/// Each spelling ends in a way that a sign can follow directly.
const NUMBERS: [(&str, f64); 12] = [
    ("0", 0.0),
    ("-0", 0.0),
    ("1", 1.0),
    ("+2", 2.0),
    ("-3", -3.0),
    (".5", 0.5),
    ("-.25", -0.25),
    ("1.5", 1.5),
    ("04.0", 4.0),
    ("25e-1", 2.5),
    ("-.1E+1", -1.0),
    ("1e-9", 1e-9),
];

pub fn check(bytes: &[u8]) {
    let seed = bytes.first().copied().unwrap_or(0);
    // Raw bytes seldom get past the first letter, so also try them as the grammar's own letters.
    const ALPHABET: &[u8] = b"MmLlHhVvCcSsQqTtAaZz0011223459e..--+,,        \n";
    let letters = bytes.iter().map(|&byte| ALPHABET[usize::from(byte) % ALPHABET.len()]);
    for text in [bytes.to_vec(), b"M0 0".iter().copied().chain(letters).collect()] {
        read(&text, seed);
    }
    let (text, ends) = write(bytes);
    let found = read(text.as_bytes(), seed).unwrap_or_else(|| panic!("refused {text}"));
    assert_eq!(found, ends, "{text}");
}

/// Valid path data, and the point at which each of its commands other than Z ends.
fn write(bytes: &[u8]) -> (String, Vec<[f64; 2]>) {
    let mut choices = bytes.iter().map(|&byte| usize::from(byte));
    let (mut text, mut ends) = (String::from("M0 0"), vec![[0.0; 2]]);
    let (mut pen, mut start, mut previous) = ([0.0; 2], [0.0; 2], 'M');
    while let Some(choice) = choices.next() {
        // The arguments are coordinates along x and y, other numbers, and flags.
        let (letter, arguments) = [
            ('M', "xy"),
            ('L', "xy"),
            ('H', "x"),
            ('V', "y"),
            ('C', "nnnnxy"),
            ('S', "nnxy"),
            ('Q', "nnxy"),
            ('T', "xy"),
            ('A', "nnnffxy"),
            ('Z', ""),
        ][choice % 10];
        let is_relative = choice / 10 % 2 == 1;
        let spelled = if is_relative { letter.to_ascii_lowercase() } else { letter };
        let is_repeat = spelled == previous && !"MZ".contains(letter);
        text.extend((!is_repeat).then_some(spelled));
        let (mut follows_letter, mut follows_flag) = (!is_repeat, false);
        for argument in arguments.chars() {
            let choice = choices.next().unwrap_or(0);
            let flags = [("0", 0.0), ("1", 1.0)];
            let (token, value) =
                if argument == 'f' { flags[choice % 2] } else { NUMBERS[choice % 12] };
            text += match ["", " ", ",", "\t,\r\n"][choice / 12 % 4] {
                _ if follows_letter => "",
                "" if !follows_flag && !token.starts_with(['+', '-']) => "\n",
                separator => separator,
            };
            text += token;
            (follows_letter, follows_flag) = (false, argument == 'f');
            if let Some(axis) = "xy".find(argument) {
                pen[axis] = if is_relative { pen[axis] + value } else { value };
            }
        }
        match letter {
            'M' => start = pen,
            'Z' => pen = start,
            _ => {}
        }
        ends.extend((letter != 'Z').then_some(pen));
        previous = spelled;
    }
    (text, ends)
}

/// The end of each command that has one, or nothing if the text is refused.
fn read(text: &[u8], seed: u8) -> Option<Vec<[f64; 2]>> {
    let mut path = null_mut();
    // SAFETY: an error is plain data, the text is as long as stated, and the path is read only
    // while it is live.
    unsafe {
        let mut error: polyloc_error = std::mem::zeroed();
        let status =
            polyloc_path_create_from_svg(text.as_ptr().cast(), text.len(), &mut path, &mut error);
        if status != POLYLOC_OK {
            assert_eq!(
                (status, error.element_kind),
                (POLYLOC_INVALID_DATA, POLYLOC_ELEMENT_OFFSET)
            );
            assert!(path.is_null() && error.element[0] as usize <= text.len());
            return None;
        }
        let mut values = slice::from_raw_parts((*path).values, (*path).value_count);
        assert!(values.iter().all(|value| value.is_finite()));
        let is_modest = values.iter().all(|value| value.abs() < 1e3);
        let mut ends = Vec::new();
        for &verb in slice::from_raw_parts((*path).verbs, (*path).verb_count) {
            let taken = values.split_off(..[2, 2, 4, 6, 7, 0][usize::from(verb)]).unwrap();
            ends.extend(taken.last_chunk::<2>());
        }
        assert!(values.is_empty());
        if is_modest {
            build(&*path, seed);
        }
        polyloc_path_free(path);
        Some(ends)
    }
}

/// A path that was read can be built, unless an arc with very unequal radii is past a limit.
fn build(path: &polyloc_path, seed: u8) {
    let (dashes, seed) = ([1.5, 0.0, 4.0], u32::from(seed));
    let stroke = polyloc_stroke {
        size: 0,
        cap: seed % 3,
        join: seed / 3 % 3,
        reserved: 0,
        width: 2.0,
        miter_limit: 0.0,
        dash_offset: -1.0,
        dashes: dashes.as_ptr(),
        dash_count: seed as usize / 9 % 4,
    };
    // SAFETY: the path has as many verbs as it says.
    let has_arc =
        unsafe { slice::from_raw_parts(path.verbs, path.verb_count) }.contains(&POLYLOC_PATH_ARC);
    // SAFETY: options are plain data.
    let mut options: polyloc::ffi::options::polyloc_options = unsafe { std::mem::zeroed() };
    options.max_bytes = if has_arc { 1 << 18 } else { 0 };
    let (mut fill, mut painted) = (null_mut(), null_mut());
    // SAFETY: every pointer is valid or NULL, and each handle is freed once.
    unsafe {
        for status in [
            polyloc_polygon_create_from_path(path, 0.1, &options, &mut fill, null_mut()),
            polyloc_polygon_create_from_stroke(
                path,
                &stroke,
                0.1,
                &options,
                &mut painted,
                null_mut(),
            ),
        ] {
            let is_excused = has_arc && [POLYLOC_LIMIT, POLYLOC_INVALID_GEOMETRY].contains(&status);
            assert!(status == POLYLOC_OK || is_excused, "status {status}");
        }
        polyloc_polygon_free(fill);
        polyloc_polygon_free(painted);
    }
}
