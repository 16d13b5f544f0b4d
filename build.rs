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
    cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/ffi/mod.rs")
        .generate()
        .expect("src/ffi parses")
        .write_to_file(format!("{}/polyloc.h", env("OUT_DIR")));
}
