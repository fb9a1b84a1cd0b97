//! What gcc makes of each fact.

use std::collections::BTreeSet;
use std::ffi::CStr;
use std::process::Command;

use vblank_testbed::output_of;

use super::digest::{RADIX, digest};
use super::header::{Fact, Member};
use super::object::{FLOAT_SCALE, Target, numbers, section};

enum Question {
    Number(String),
    /// What C has no constant expression for is read from the bytes of an initialised union.
    Probe {
        initialiser: String,
        read: fn(&[u8]) -> u64,
    },
}

pub fn answers(header: &str, facts: &[Fact], target: Target) -> Vec<u64> {
    let questions: Vec<_> = facts.iter().map(question).collect();
    let (mut expressions, mut initialisers) = (String::new(), Vec::new());
    for question in &questions {
        match question {
            Question::Number(expression) => expressions.extend([expression, ",\n"]),
            Question::Probe { initialiser, .. } => initialisers.push(initialiser.as_str()),
        }
    }
    let records = facts.iter().filter_map(|fact| match fact {
        Fact::BitsWritten(Member { record, .. }) => Some(format!("{record} {record};\n")),
        _ => None,
    });
    let source = format!(
        "{header}\n\
         __attribute__((section(\"numbers\"))) const uint64_t all_numbers[] = {{ {expressions} }};\n\
         __attribute__((section(\"probes\"))) const union {{ char text[256]; {} }} all_probes[] = {{ {} }};",
        String::from_iter(BTreeSet::from_iter(records)),
        initialisers.join(",\n"),
    );

    let folder = tempfile::tempdir().unwrap();
    let (path, object) = (folder.path().join("facts.c"), folder.path().join("facts.o"));
    std::fs::write(&path, source).unwrap();
    let width = if target == Target::X86 { "-m32" } else { "-m64" };
    let mut gcc = Command::new("gcc");
    output_of(gcc.args([width, "-ffreestanding", "-w", "-c", "-o"]).args([&object, &path]))
        .unwrap();

    let (plain, probes) = (section(&object, "numbers"), section(&object, "probes"));
    let (mut plain, mut probes) =
        (numbers(&plain), probes.chunks(probes.len() / initialisers.len()));
    let answer = |question: &Question| match question {
        Question::Number(_) => plain.next().unwrap(),
        Question::Probe { read, .. } => read(probes.next().unwrap()),
    };
    questions.iter().map(answer).collect()
}

fn question(fact: &Fact) -> Question {
    let ones = |Member { record, name }: &Member| format!("{{ .{record} = {{ .{name} = ~0u }} }}");
    let probe = |initialiser, read| Question::Probe { initialiser, read };
    Question::Number(match fact {
        Fact::Size(name) => format!("sizeof({name})"),
        Fact::Alignment(name) => format!("_Alignof({name})"),
        Fact::Offset(Member { record, name }) => format!("__builtin_offsetof({record}, {name})"),
        Fact::FieldSize(Member { record, name }) => format!("sizeof((({record} *)0)->{name})"),
        Fact::Signature(_, types) => types.iter().fold("0ull".into(), |earlier, ty| {
            let size = if ty == "void" { "0".into() } else { format!("sizeof({ty})") };
            format!("({earlier} * {RADIX} + {size})")
        }),
        Fact::Integer(name) => name.clone(),
        Fact::Float(name) => format!("{name} * {FLOAT_SCALE}"),
        Fact::BitsWritten(member) => return probe(ones(member), set_bits),
        Fact::BitsRead(member) => return probe(ones(member), field_value),
        Fact::Text(name) => return probe(format!("{{ .text = {name} }}"), text),
    })
}

/// The offset of the first word that is not zero, above that word.
fn set_bits(bytes: &[u8]) -> u64 {
    let words = bytes.as_chunks().0.iter().map(|&word| u64::from(u32::from_le_bytes(word)));
    let (offset, word) = (0u64..).step_by(4).zip(words).find(|&(_, word)| word != 0).unwrap();
    offset << 32 | word
}

fn field_value(bytes: &[u8]) -> u64 {
    (1 << bytes.iter().map(|byte| byte.count_ones()).sum::<u32>()) - 1
}

fn text(bytes: &[u8]) -> u64 {
    digest(CStr::from_bytes_until_nul(bytes).unwrap().to_bytes())
}
