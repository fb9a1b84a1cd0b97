//! What generating does to a folder.

use std::fs;
use std::path::Path;
use std::time::SystemTime;

use crate::common::*;

#[track_caller]
fn generate_in(folder: &Path, arguments: &str) {
    let run = run(folder, &format!("generate {arguments}"));
    assert_eq!(run.status, 0, "{}", run.err);
}

#[test]
fn stale_files_go_and_a_users_files_stay() {
    let folder = folder_with(SMALL);
    let (root, out) = (folder.path(), folder.path().join("out"));
    generate_in(root, "--out fresh");
    generate_in(root, "--out out --all --crate old");
    generate_in(root, "--out out --all");
    generate_in(root, "--out out/nested");
    fs::write(out.join("vk/mine.rs"), "// Mine.").unwrap();
    fs::copy(out.join("ext/gloss.rs"), out.join("copy.rs")).unwrap();
    let mut expected = tree(&out);
    expected
        .retain(|path, _| ["nested", "vk/mine", "copy"].iter().any(|own| path.starts_with(own)));
    expected.extend(tree(&root.join("fresh")));

    generate_in(root, "--out out");
    assert_eq!(Vec::from_iter(tree(&out).keys()), Vec::from_iter(expected.keys()));
    assert!(tree(&out) == expected);
}

#[test]
fn unchanged_files_keep_their_times() {
    let folder = folder_with(SMALL);
    let out = folder.path().join("out");
    generate_in(folder.path(), "--out out");
    let windows = fs::read_to_string(out.join("mod.rs")).unwrap().replace('\n', "\r\n");
    fs::write(out.join("mod.rs"), windows).unwrap();
    let mut files: Vec<_> =
        tree(&out).into_iter().filter_map(|(path, text)| text.and(Some(path))).collect();
    for path in &files {
        let file = fs::File::options().write(true).open(out.join(path)).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    }
    fs::write(folder.path().join("vk.xml"), edited(&[("pixels", "texels")])).unwrap();
    generate_in(folder.path(), "--out out");
    files.retain(|path| {
        out.join(path).metadata().unwrap().modified().unwrap() != SystemTime::UNIX_EPOCH
    });
    assert_eq!(files, ["vk/khr_surface.rs"]);
}

#[test]
fn a_failure_leaves_the_earlier_output_whole() {
    type Obstacle = fn(&Path) -> std::io::Result<()>;
    let obstacles: [(Obstacle, &str); 5] = [
        (|root| fs::write(root.join("vk.xml"), &SMALL[..2000]), "ends too early"),
        (
            |root| fs::write(root.join("vk.xml"), edited(&[("y</name>", "y</name>[]")])),
            "array size",
        ),
        (
            |root| fs::write(root.join("out/vk/ext_gloss.rs"), "// Mine."),
            "not written by vblank-gen",
        ),
        (|root| fs::create_dir(root.join("out/vk/ext_gloss.rs")), "cannot write"),
        (|root| fs::write(root.join("out/ext"), "Mine."), "cannot write"),
    ];
    for (place, message) in obstacles {
        let folder = folder_with(SMALL);
        generate_in(folder.path(), "--out out");
        place(folder.path()).unwrap();
        let before = tree(folder.path());
        let failed = run(&folder, "generate --out out --all");
        assert_eq!(failed.status, 1);
        assert_says(failed.err, message);
        assert!(tree(folder.path()) == before, "{message}");
    }
}

#[test]
fn a_write_that_fails_half_way_is_taken_back() {
    let folder = folder_with(SMALL);
    let out = folder.path().join("out");
    generate_in(folder.path(), "--out out");
    // This is where one of the last files would be staged.
    fs::write(out.join(format!("vk/mod.rs.{}.tmp", std::process::id())), "Mine.").unwrap();
    let before = tree(&out);
    assert_says(generate(SMALL).unwrap().write(&out).unwrap_err(), "cannot write");
    assert!(tree(&out) == before);
}

#[test]
fn a_users_manifest_is_not_replaced_by_a_crates() {
    let folder = folder_with(SMALL);
    fs::write(folder.path().join("Cargo.toml"), "[package]").unwrap();
    let before = tree(folder.path());
    assert_says(run(&folder, "generate --out . --crate mine").err, "move that file away");
    assert!(tree(folder.path()) == before);
}

#[cfg(unix)]
#[test]
fn a_link_is_not_written_through() {
    let folder = folder_with(SMALL);
    fs::create_dir(folder.path().join("out")).unwrap();
    for target in ["../vk.xml", "../absent"] {
        let link = folder.path().join("out/mod.rs");
        std::os::unix::fs::symlink(target, &link).unwrap();
        let before = tree(folder.path());
        assert_eq!(run(&folder, "generate --out out").status, 1);
        assert!(tree(folder.path()) == before);
        fs::remove_file(link).unwrap();
    }
}
