//! No text panics the parser, and what it accepts means the same once it is written back as C.

#![no_main]

use vblank_gen_registry::parse::declarator::{self, Access, Declaration, Dimension};

libfuzzer_sys::fuzz_target!(|code: &str| {
    drop(declarator::parse_parameter(code));
    if let Ok(declaration) = declarator::parse(code) {
        assert_eq!(declarator::parse(&in_c(&declaration)), Ok(declaration));
    }
});

fn in_c(Declaration { name, ty, bits }: &Declaration) -> String {
    let mut code = ty.base.clone();
    for access in ty.pointers.iter().rev() {
        code += if *access == Access::Read { " const*" } else { "*" };
    }
    code += &format!(" {name}");
    for dimension in &ty.dimensions {
        code += &match dimension {
            Dimension::Literal(size) => format!("[{size}]"),
            Dimension::Constant(name) => format!("[{name}]"),
        };
    }
    code + &bits.map(|width| format!(":{width}")).unwrap_or_default()
}
