//! Damaged registries give bindings or an error, never a panic.

use std::ops::Range;
use std::{env, fs, panic};

use fastrand::Rng;
use vblank_gen::{Error, Registry, Selection};

use crate::common::*;

/// Set it for a longer campaign.
const CASES: &str = "VBLANK_MUTATIONS";

const WORDS: &str = "0 1 -1 31 32 33 64 4294967295 4294967296 1.0 0x _ __ Vk vk VK_ VK__ p pp Self self type \
    Flags FlagBits VkFlags64 BIT KHR void const struct alias true * ** [2] [0] :1 :31 ( ) + , :: -&gt; / é &#10;";

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The words in attribute values and in text, where damage leaves the XML well-formed.
fn words(xml: &str) -> Vec<Range<usize>> {
    let (mut in_tag, mut in_value, mut found) = (false, false, Vec::<Range<usize>>::new());
    for (at, c) in xml.char_indices() {
        match c {
            '<' | '>' => in_tag = c == '<',
            '"' => in_value = !in_value,
            _ if !is_word(c) || in_tag && !in_value => {}
            _ => match found.last_mut().filter(|word| word.end == at) {
                Some(word) => word.end += c.len_utf8(),
                None => found.push(at..at + c.len_utf8()),
            },
        }
    }
    found
}

fn mutate(xml: &str, rng: &mut Rng) -> String {
    let (words, mut xml) = (words(xml), xml.to_owned());
    let [word, other] = [(); 2].map(|()| rng.choice(&words).unwrap().clone());
    let (other, special) =
        (xml[other].to_owned(), rng.choice(Vec::from_iter(WORDS.split(' '))).unwrap());
    let mut lines: Vec<_> = xml.lines().collect();
    let (line, near) = (rng.usize(..lines.len() - 4), rng.usize(1..4));
    match rng.u8(..10) {
        0 | 1 => xml.replace_range(word, &other),
        2 => xml.replace_range(word, special),
        3 => xml.insert_str(word.end, special),
        // Renaming every use gets an odd name past the check for dangling references.
        4 | 5 => xml = xml.replace(&other, special),
        6 => xml.replace_range(word, ""),
        how => {
            match how {
                7 => drop(lines.remove(line)),
                8 => lines.insert(line + near, lines[line]),
                _ => lines.swap(line, line + near),
            }
            xml = lines.join("\n");
        }
    }
    xml
}

fn exercise(registry: &Registry, original: &Registry) -> Result<(), Error> {
    registry.extensions();
    drop(registry.why("VkSize", &Selection::all()));
    drop(generate_from(registry, Selection::core().extension("ext_matte")));
    generate_from(registry, Selection::all())?;
    original.diff(registry, &Selection::all())?;
    assert!(registry.diff(registry, &Selection::all())?.changes.is_empty());
    Ok(())
}

#[test]
fn mutated_registries_give_bindings_or_an_error_with_a_position() {
    let cases = env::var(CASES).map_or(2000, |cases| cases.parse().expect(CASES));
    let (folder, original) = (folder_with(SMALL), open(SMALL).unwrap());
    let path = folder.path().join("vk.xml");
    let (mut accepted, mut failures) = (0, Vec::new());
    for seed in 0..cases {
        let mut rng = Rng::with_seed(seed);
        let xml = (0..rng.u8(1..4)).fold(edited(&[]), |xml, _| mutate(&xml, &mut rng));
        fs::write(&path, &xml).unwrap();
        match panic::catch_unwind(|| exercise(&Registry::open(&path)?, &original)) {
            Ok(Ok(())) => accepted += 1,
            Ok(Err(error)) if error.location().is_some() => {}
            Ok(Err(error)) if error.to_string().contains("it is not XML") => {}
            Ok(Err(error)) => failures.push(format!("seed {seed}: {error}")),
            Err(_) => failures.push(format!("seed {seed}: a panic")),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!((cases / 10..cases * 9 / 10).contains(&accepted), "{accepted} were accepted");
}

#[test]
fn damaged_bytes_give_bindings_or_an_error() {
    let mut rng = Rng::with_seed(3);
    let is_refused = |_: &u32| {
        let mut bytes = SMALL.as_bytes().to_vec();
        let reach = if rng.bool() { 60 } else { bytes.len() };
        let at = rng.usize(..reach);
        match rng.u8(..4) {
            0 => bytes.truncate(at),
            1 => bytes[at] = rng.u8(..),
            2 => bytes.insert(at, rng.choice(*b"<>\"'&\0\r/!?").unwrap()),
            _ => drop(bytes.drain(at..bytes.len().min(at + rng.usize(..80)))),
        }
        generate(bytes).is_err()
    };
    assert!((500..1000).contains(&(0..1000).filter(is_refused).count()));
}
