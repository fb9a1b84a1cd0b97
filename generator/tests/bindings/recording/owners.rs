//! Safe code cannot drop what keeps an instance or a device alive.

use std::sync::Arc;

use crate::driver::*;

struct Owner(&'static str);

impl Drop for Owner {
    fn drop(&mut self) {
        record(self.0);
    }
}

#[test]
fn a_second_owner_does_not_replace_the_first() {
    let instance = instance(1, &[]).with_owner(Arc::new(Owner("first"))).with_owner(Arc::new(()));
    let device = device(&[]).with_owner(Arc::new(Owner("second"))).with_owner(Arc::new(()));
    assert!(calls().is_empty());
    drop((instance, device));
    assert_eq!(calls(), ["\"first\"", "\"second\""]);
}

#[test]
fn a_device_keeps_its_instance_alive_and_is_destroyed_before_it() {
    let instance = instance(1, &[]).with_owner(Arc::new(Owner("instance")));
    let device = device_on(&instance, &[]).with_owner(Arc::new(Owner("device")));
    drop(instance);
    assert!(calls().is_empty());
    drop(device);
    assert_eq!(calls(), ["\"device\"", "\"instance\""]);
}
