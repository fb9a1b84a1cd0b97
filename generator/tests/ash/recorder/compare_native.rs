// The program's `main`: each step starts from the same bytes in ash and in the native bindings.

const SEQUENCES: usize = 40;
const STEPS: usize = 12;

/// Applies the setter of this number to the struct. Gives nothing if it refuses its argument.
type Apply = fn(*mut u64, usize) -> Option<()>;
/// A field's name, offset and size, and whether it is a pointer.
type Field = (&'static str, usize, usize, bool);

struct Subject {
    name: &'static str,
    defaults: [Vec<u64>; 2],
    fields: Vec<Field>,
    /// Each one's name, and whether it takes a slice.
    setters: &'static [(&'static str, bool)],
    apply: [Apply; 2],
}

/// None for a struct that the registry has given another size since.
fn subject<A, B>(
    name: &'static str,
    theirs: A,
    ours: B,
    fields: &[Field],
    setters: &'static [(&'static str, bool)],
    apply_theirs: Apply,
    apply_ours: Apply,
) -> Option<Subject> {
    if size_of::<A>() != size_of::<B>() {
        return None;
    }
    let defaults = [
        words((&raw const theirs).cast(), size_of::<A>()),
        words((&raw const ours).cast(), size_of::<B>()),
    ];
    Some(Subject {
        name,
        defaults,
        fields: fields.to_vec(),
        setters,
        apply: [apply_theirs, apply_ours],
    })
}

fn words(start: *const u8, size: usize) -> Vec<u64> {
    let mut words = vec![0u64; size.div_ceil(8)];
    unsafe { start.copy_to(words.as_mut_ptr().cast(), size) };
    words
}

/// A number for a field of up to eight bytes. A longer one may have padding, so only its first
/// four bytes count, which is what `number` sets.
fn read(state: &[u64], &(_, offset, size, _): &Field) -> u64 {
    words(unsafe { state.as_ptr().cast::<u8>().add(offset) }, if size > 8 { 4 } else { size })
        .first()
        .map_or(0, |word| *word)
}

/// The first field whose difference is not one of the documented three.
fn unexplained(
    fields: &[Field],
    [before, theirs, ours]: [&[u64]; 3],
    is_empty_slice: bool,
) -> Option<String> {
    let count_rose_or_ended = fields.iter().filter(|field| !field.3).any(|field| {
        let (old, new) = (read(before, field), read(ours, field));
        old != 0 && (new > old || new == 0)
    });
    fields.iter().find_map(|field| {
        let (is_pointer, [old, a, b]) =
            (field.3, [before, theirs, ours].map(|state| read(state, field)));
        let stores_null =
            is_empty_slice && is_pointer && b == 0 && (a != old || locate(a as _).is_some());
        let keeps_count = is_empty_slice && !is_pointer && a == 0 && b == old;
        let unsets_shorter_array = count_rose_or_ended && is_pointer && b == 0 && a == old;
        let is_explained = a == b || stores_null || keeps_count || unsets_shorter_array;
        (!is_explained).then(|| format!("{} was {old:#x}; ash has {a:#x}, ours {b:#x}", field.0))
    })
}

fn difference(subject: &Subject, seed: &mut u64) -> Option<String> {
    let mut below = |limit: usize| {
        *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (*seed >> 33) as usize % limit
    };
    let [theirs, ours] = &subject.defaults;
    if let Some(difference) = unexplained(&subject.fields, [theirs, theirs, ours], false) {
        return Some(format!("by default, {difference}"));
    }
    for _ in 0..SEQUENCES {
        let (mut state, mut history) = (theirs.clone(), Vec::new());
        for _ in 0..STEPS {
            let (setter, length) = (below(subject.setters.len()), below(5));
            let (name, takes_slice) = subject.setters[setter];
            CASE.set(Case { length, given: true, ..Case::default() });
            let [Some(theirs), Some(ours)] = subject.apply.map(|apply| {
                let mut state = state.clone();
                apply(state.as_mut_ptr(), setter).map(|()| state)
            }) else {
                continue;
            };
            history.push((name, length));
            if let Some(difference) =
                unexplained(&subject.fields, [&state, &theirs, &ours], takes_slice && length == 0)
            {
                return Some(format!("after {history:?}, {difference}"));
            }
            state = ours;
        }
    }
    None
}

/// Setters that forget the wait stages whenever the number of semaphores is set.
fn plant(subject: &mut Subject) {
    subject.setters = &[("wait_semaphores", true), ("wait_dst_stage_mask", true)];
    fn set(state: *mut u64, setter: usize) -> &'static mut real::vk::SubmitInfo<'static> {
        let it: &mut real::vk::SubmitInfo = unsafe { &mut *state.cast() };
        *it = unsafe {
            if setter == 0 {
                it.wait_semaphores(slice(1))
            } else {
                it.wait_dst_stage_mask(slice(2))
            }
        };
        it
    }
    subject.apply = [
        |state, setter| Some(drop(set(state, setter))),
        |state, setter| {
            let it = set(state, setter);
            Some(if setter == 0 {
                it.p_wait_dst_stage_mask = std::ptr::null()
            })
        },
    ];
}

fn main() {
    prepare(Case { length: 1, ..Case::default() });
    let mut subjects = Vec::from_iter(SUBJECTS.iter().filter_map(|subject| subject()));
    assert!(subjects.len() > 1000, "only {} structs were found", subjects.len());
    if std::env::args().any(|it| it == "plant") {
        plant(subjects.iter_mut().find(|it| it.name == "SubmitInfo").unwrap());
    }
    let mut seed = 1;
    let differences = subjects.iter().filter_map(|it| Some((it.name, difference(it, &mut seed)?)));
    let differing = differences.inspect(|(name, how)| println!("differs: {name} {how}")).count();
    let setters: usize = subjects.iter().map(|it| it.setters.len()).sum();
    println!("{} structs with {setters} setters, {differing} differ", subjects.len());
    std::process::exit(i32::from(differing > 0));
}
