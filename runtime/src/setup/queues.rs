//! Which queue of which family each role gets.

use vblank_vk::vk::QueueFlags;

#[derive(Clone, Copy)]
pub struct Family {
    pub flags: QueueFlags,
    pub queues: u32,
    pub can_present: bool,
}

/// The roles that are to have a queue apart from the render queue, where the device has one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted {
    pub present: bool,
    pub compute: bool,
    pub transfer: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub family: u32,
    pub index: u32,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Layout {
    pub render: Place,
    pub present: Place,
    pub compute: Option<Place>,
    pub transfer: Option<Place>,
    /// How many queues to create in each family.
    pub counts: Vec<u32>,
}

/// The error completes a sentence that starts with the device's name.
pub fn choose(families: &[Family], wanted: Wanted) -> Result<Layout, &'static str> {
    let has = |family: &Family, flags| family.flags.intersects(flags);
    let (graphics, compute) = (QueueFlags::GRAPHICS, QueueFlags::COMPUTE);
    let mut counts = vec![0; families.len()];
    // Of the families that have a rank, the best with a queue to spare; or else the best, shared.
    let mut take = |rank: &dyn Fn(u32, &Family) -> Option<u8>, is_apart: bool| {
        let ranked = (0..).zip(families).filter(|(_, family)| family.queues > 0);
        let ranked = ranked.filter_map(|(index, family)| {
            let is_full = counts[index as usize] == family.queues;
            Some((is_apart && is_full, rank(index, family)?, index))
        });
        let (is_shared, _, family) = ranked.min()?;
        let count = &mut counts[family as usize];
        let index = if is_apart && !is_shared { *count } else { 0 };
        *count = (index + 1).max(*count);
        Some(Place { family, index })
    };

    let render =
        take(&|_, family| has(family, graphics).then_some((!family.can_present).into()), false)
            .ok_or("has no graphics queue")?;
    // Presenting from the render family spares the images concurrent sharing.
    let presents =
        |index, family: &Family| family.can_present.then_some((index != render.family).into());
    let present =
        take(&presents, wanted.present).ok_or("has no queue that can present to this surface")?;
    // A family without graphics is separate hardware, whose work overlaps rendering.
    let computes =
        |_, family: &Family| has(family, compute).then_some(has(family, graphics).into());
    let compute_queue = wanted.compute.then(|| take(&computes, true).ok_or("has no compute queue"));
    // Graphics and compute imply transfer. A video family's is slow, and so comes last.
    let transfers = |_, family: &Family| {
        let plain = QueueFlags::TRANSFER | QueueFlags::SPARSE_BINDING | QueueFlags::PROTECTED;
        let rank = [
            plain.contains(family.flags),
            !has(family, graphics) && has(family, compute),
            has(family, graphics),
        ]
        .iter()
        .position(|&fits| fits)
        .unwrap_or(3) as u8;
        has(family, graphics | compute | QueueFlags::TRANSFER).then_some(rank)
    };
    let transfer = if wanted.transfer { take(&transfers, true) } else { None };
    Ok(Layout { render, present, compute: compute_queue.transpose()?, transfer, counts })
}

#[cfg(test)]
mod tests {
    use super::*;

    const ALL: Wanted = Wanted { present: true, compute: true, transfer: true };

    fn places(families: &[(u32, u32, bool)], wanted: Wanted) -> Vec<(u32, u32)> {
        let families: Vec<_> = (families.iter())
            .map(|&(flags, queues, can_present)| Family {
                flags: QueueFlags::from_raw(flags),
                queues,
                can_present,
            })
            .collect();
        let layout = choose(&families, wanted).unwrap();
        let all = [Some(layout.render), Some(layout.present), layout.compute, layout.transfer];
        let all: Vec<_> = all.iter().flatten().map(|place| (place.family, place.index)).collect();
        for (family, &count) in (0..).zip(&layout.counts) {
            let used = all.iter().filter(|place| place.0 == family).map(|place| place.1 + 1).max();
            assert!(count == used.unwrap_or(0) && count <= families[family as usize].queues);
        }
        all
    }

    #[test]
    fn each_role_gets_the_most_dedicated_queue() {
        // Graphics, video decode, transfer and compute.
        let discrete = [(0xf, 16, true), (0x2c, 1, false), (0xc, 2, false), (0xe, 8, true)];
        assert_eq!(places(&discrete, ALL), [(0, 0), (0, 1), (3, 0), (2, 0)]);
        assert_eq!(places(&discrete, Wanted::default()), [(0, 0), (0, 0)]);
        let one_graphics_queue = [(7, 1, true), (6, 4, true)];
        assert_eq!(places(&one_graphics_queue, ALL), [(0, 0), (1, 0), (1, 1), (1, 2)]);
    }

    #[test]
    fn roles_share_where_queues_run_out() {
        assert_eq!(places(&[(7, 1, true)], ALL), [(0, 0); 4]);
        assert_eq!(places(&[(7, 1, false), (4, 1, true)], Wanted::default()), [(0, 0), (1, 0)]);
    }
}
