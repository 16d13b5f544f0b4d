"""scripts/layers sees each kind of fault."""

import tempfile
import unittest
from pathlib import Path

from support import ROOT, run


class Layers(unittest.TestCase):
    def test_each_fault_is_named(self):
        for reason, files in {
            "points up": {"geom/point.rs": "use crate::{base::Buf, index::Grid};"},
            "through lib.rs": {"handles/mesh/mod.rs": "fn f(_: super::super::Point) {}"},
            "in a circle": {"ffi/a.rs": "use super::b::B;", "ffi/b/c.rs": "use crate::ffi::a;"},
        }.items():
            with tempfile.TemporaryDirectory() as source:
                for name, code in files.items():
                    Path(source, name).parent.mkdir(parents=True, exist_ok=True)
                    Path(source, name).write_text(code)
                with self.assertRaisesRegex(AssertionError, reason):
                    run(ROOT / "scripts/layers", source)


if __name__ == "__main__":
    unittest.main()
