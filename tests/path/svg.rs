//! The grammar of SVG path data.

use polyloc::Command::{Arc, Close, Cubic, Line, Move, Quadratic};
use polyloc::{ElementKind, EllipticalArc, Path, PathStep, Status};
use proptest::prelude::*;

use crate::at;
use crate::common::seeded;

fn steps(text: &str) -> Vec<PathStep> {
    Path::from_svg(text).unwrap_or_else(|error| panic!("{text}: {error}")).steps().to_vec()
}

#[test]
fn each_command_has_its_values() {
    let rotation = std::f64::consts::FRAC_PI_2;
    let arc = EllipticalArc {
        radii: at(2.0, 3.0),
        rotation,
        large: true,
        sweep: false,
        to: at(4.0, 5.0),
    };
    let expected = [
        Move(at(1.0, 2.0)),
        Line(at(3.0, 4.0)),
        Quadratic(at(5.0, 6.0), at(7.0, 8.0)),
        Cubic(at(9.0, 8.0), at(7.0, 6.0), at(5.0, 4.0)),
        Arc(arc),
        Close,
    ];
    let text = "M1 2 L3 4 Q5 6 7 8 C9 8 7 6 5 4 A2 3 90 1 0 4 5 Z";
    assert_eq!(steps(text), expected.map(PathStep::from));
    assert_eq!([steps(""), steps(" \n")], [[], []]);
}

#[test]
fn shorthand_means_its_longhand() {
    for (short, long) in [
        ("m1 2 3 4 5 6", "M1 2 L4 6 L9 12"),
        ("M1 2 3 4,5 6m1 1", "M1 2 L3 4 L5 6 M6 7"),
        ("M1 2h1 1v-2H0V7 8", "M1 2 L2 2 L3 2 L3 0 L0 0 L0 7 L0 8"),
        ("M1 2l5 5zl1 1zzm1 1", "M1 2 L6 7 Z L2 3 Z Z M2 3"),
        ("M1 1c1 0 2 1 2 2s1 2 2 2 1 1 2 2", "M1 1 C2 1 3 2 3 3 C3 4 4 5 5 5 C6 5 6 6 7 7"),
        ("M1 1q1 0 1 1t1 1T5 5", "M1 1 Q2 1 2 2 Q2 3 3 3 Q4 3 5 5"),
        ("M0 0Q1 0 1 1S2 2 3 3T4 4", "M0 0 Q1 0 1 1 C1 1 2 2 3 3 Q3 3 4 4"),
        ("M0 0C1 0 2 0 1 1zS2 2 3 3", "M0 0 C1 0 2 0 1 1 Z C0 0 2 2 3 3"),
        ("M1 1a2 3 4 015.5.5 1 1 0 1,1-1-1", "M1 1 A2 3 4 0 1 6.5 1.5 A1 1 0 1 1 5.5 0.5"),
        ("M1.5.5-1-2+3+.4", "M1.5 0.5 L-1 -2 L3 0.4"),
        ("M1e2.5e-1 1E+1-1.e0 007 1e-999", "M100 0.05 L10 -1 L7 0"),
        ("\u{feff}\t\r\nM\x0c1\n,\t2\r\nZ ", "M1 2 Z"),
    ] {
        assert_eq!(steps(short), steps(long), "{short}");
    }
}

#[test]
fn numbers_are_rounded_correctly() {
    // 2^53 + 1 is half way between two doubles, so a digit far to the right decides.
    let text = format!("M9007199254740993 9007199254740993.{}1", "0".repeat(1 << 20));
    assert_eq!(steps(&text), [Move(at(9007199254740992.0, 9007199254740994.0)).into()]);
}

#[test]
fn faults_have_an_offset_and_a_cause() {
    let cases: [(&[u8], u32, &str); 19] = [
        (b" L1 2", 1, "begin with M"),
        (b"1 2", 0, "begin with M"),
        (b"M1", 2, "ends in the middle"),
        (b"M1 2,", 5, "ends in the middle"),
        (b"M,1 2", 1, "expected a number"),
        (b"M1,,2", 3, "expected a number"),
        (b"M1 2,L3 4", 5, "expected a number"),
        (b"M1 -.L", 3, "expected a number"),
        (b"M1 nan", 3, "expected a number"),
        (b"M1 2e+ 3", 6, "exponent"),
        (b"M1 2 X", 5, "expected a command"),
        (b"M1 2 z 3", 7, "takes no numbers"),
        (b"M1 2 A1 1 0 2 0 1 1", 12, "flag"),
        (b"M1 1e999", 3, "range of a double"),
        (b"M1 1e308 v1e308", 9, "range of a double"),
        (b"M1 2\0", 4, "NUL"),
        (b"\xff\xfeM\0", 0, "UTF-16"),
        (b"M1\xc2\xa02", 2, "not ASCII"),
        (b"<path d=", 0, "d attribute"),
    ];
    for (text, offset, cause) in cases {
        let error = Path::from_svg(text).unwrap_err();
        let found = (error.status(), error.element_kind(), error.elements());
        assert_eq!(
            found,
            (Status::InvalidData, Some(ElementKind::Offset), &[offset][..]),
            "{error}"
        );
        let message = error.to_string();
        assert!(
            message.contains(cause) && message.contains(&format!("offset {offset}")),
            "{error}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn random_text(bytes in prop::collection::vec(any::<u8>(), 0..80)) {
        crate::svg_check::check(&bytes);
    }
}
