//! Runs one closure of the current test in a child process.

use std::cell::RefCell;
use std::path::Path;
use std::{env, fs, process, thread};

use anyhow::{Context, Result, bail, ensure};

use crate::names::substitute;
use crate::{Bed, Running, Screen};

/// Set in the child, to the folder through which it talks to the parent.
const MAILBOX: &str = "VBLANK_TESTBED_MAILBOX";
const EARLIER: &str = "earlier-calls.json";
const FINISHED: &str = "finished";

thread_local! {
    /// What each of this test's calls so far returned.
    static ANSWERS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// Returns the validation layer's messages.
pub(crate) fn run(bed: &Bed, test: impl FnOnce(&Screen)) -> Result<String> {
    let earlier = ANSWERS.with_borrow(Vec::clone);
    let answer = match env::var_os(MAILBOX) {
        Some(mailbox) => in_child(bed, Path::new(&mailbox), earlier.len(), test),
        None => in_parent(bed, &earlier),
    };
    ANSWERS.with_borrow_mut(|all| all.push(answer.as_deref().unwrap_or_default().to_owned()));
    answer
}

/// Earlier calls return what they did in the parent, so the test takes the same path to this one.
fn in_child(bed: &Bed, mailbox: &Path, call: usize, test: impl FnOnce(&Screen)) -> Result<String> {
    let earlier: Vec<String> = serde_json::from_slice(&fs::read(mailbox.join(EARLIER))?)?;
    if let Some(answer) = earlier.into_iter().nth(call) {
        return Ok(answer);
    }
    test(&Screen::new(substitute(bed.display)?, Vec::new()));
    fs::write(mailbox.join(FINISHED), "")?;
    process::exit(0)
}

fn in_parent(bed: &Bed, earlier: &[String]) -> Result<String> {
    let thread = thread::current();
    let name = thread.name().context("`run` must be called on the test's own thread")?;
    let session = bed.start()?;
    let mailbox = session.folder();
    fs::write(mailbox.join(EARLIER), serde_json::to_vec(earlier)?)?;

    let log_path = mailbox.join("test.log");
    let log = fs::File::create(&log_path)?;
    let mut command = session.command(env::current_exe()?);
    command.args([name, "--exact", "--include-ignored", "--nocapture"]).env(MAILBOX, mailbox);
    // The child leaves without running destructors, so its temporary files go with the session.
    command.env("TMPDIR", mailbox);
    let status = Running::start(command.stdout(log.try_clone()?).stderr(log))?.wait(bed.timeout)?;

    let printed = String::from_utf8_lossy(&fs::read(log_path)?).into_owned();
    let messages = session.validation_messages();
    match status {
        None => bail!("the test timed out after {:?}:\n{printed}{messages}", bed.timeout),
        Some(status) if !status.success() => {
            bail!("the test failed with {status}:\n{printed}{messages}")
        }
        Some(_) => {}
    }
    ensure!(mailbox.join(FINISHED).exists(), "the closure never ran to its end:\n{printed}");
    print!("{printed}");
    if bed.validation {
        session.check_layer_was_loaded()?;
    }
    Ok(messages)
}
