//! Writes the C header on request.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "header")]
    write_header();
}

#[cfg(feature = "header")]
fn write_header() {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let env = |name: &str| std::env::var(name).expect("cargo sets this variable");
    let mut config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    let mut macros = config.after_includes.take().unwrap_or_default();
    for part in ["MAJOR", "MINOR", "PATCH"] {
        let number = env(&format!("CARGO_PKG_VERSION_{part}"));
        macros = macros.replace(&format!("@{part}@"), &number);
    }
    config.after_includes = Some(macros);
    let mut generated = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/ffi/mod.rs")
        .generate()
        .expect("src/ffi parses")
        .write(&mut generated);
    let header = with_calling_convention(&String::from_utf8(generated).expect("it is UTF-8"));
    std::fs::write(format!("{}/polyloc.h", env("OUT_DIR")), header).expect("OUT_DIR is writable");
}

/// Puts POLYLOC_CALL before each function's name, where MSVC needs it and cbindgen cannot put it.
#[cfg(feature = "header")]
fn with_calling_convention(header: &str) -> String {
    const CALL: &str = "POLYLOC_CALL ";
    let (mut text, mut in_parameters) = (String::new(), false);
    for line in header.lines() {
        let mut line = line.to_owned();
        let is_declaration = line.starts_with(char::is_alphabetic) && !line.starts_with("static");
        if in_parameters {
            // The parameters stay lined up under the first.
            line.insert_str(0, &" ".repeat(CALL.len()));
        } else if let Some(bracket) = line.find("(*polyloc_") {
            line.insert_str(bracket + 1, CALL);
        } else if let Some((start, _)) = line.split_once('(').filter(|_| is_declaration)
            && let Some(name) = start.rfind("polyloc_").filter(|_| !line.starts_with("typedef"))
        {
            line.insert_str(name, CALL);
            in_parameters = true;
        }
        in_parameters &= !line.ends_with(';');
        text += &line;
        text.push('\n');
    }
    text
}
