//! What a user or a window manager does to a top-level X11 window.

use std::ffi::CString;
use std::sync::Arc;
use std::time::Duration;

use x11rb::errors::ReplyError;
use x11rb::properties::WmSizeHints;
use x11rb::protocol::xproto::{
    self, AtomEnum, ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask, ExposeEvent,
    MapState,
};
use x11rb::xcb_ffi::{XCBConnection, load_libxcb};

use super::{X11Address, geometry, soon};

x11rb::atom_manager! {
    Atoms: AtomsCookie { WM_STATE, WM_CHANGE_STATE, WM_PROTOCOLS, WM_DELETE_WINDOW, }
}

/// A program's window, on a connection of our own, which outlives the program's.
pub struct TopLevel {
    connection: Arc<XCBConnection>,
    atoms: Atoms,
    /// The surface's window, which may be a child of `window`.
    address: X11Address,
    window: xproto::Window,
}

impl TopLevel {
    /// The top-level window that is, or holds, the window at this address.
    pub fn around(address: &X11Address) -> Option<Self> {
        load_libxcb().ok()?;
        let display = CString::new(address.display.as_str()).ok()?;
        let connection = Arc::new(XCBConnection::connect(Some(&display)).ok()?.0);
        let atoms = Atoms::new(&*connection).ok()?.reply().ok()?;
        let mut found =
            Self { connection, atoms, address: address.clone(), window: address.window };
        // A window manager's frame is also an ancestor, but has no class and no state.
        let mut ancestor = address.window;
        loop {
            let tree = found.connection.query_tree(ancestor).ok()?.reply().ok()?;
            if found.has(ancestor, atoms.WM_STATE) || found.has(ancestor, AtomEnum::WM_CLASS.into())
            {
                found.window = ancestor;
            }
            if tree.parent == tree.root || tree.parent == x11rb::NONE {
                return Some(found);
            }
            ancestor = tree.parent;
        }
    }

    pub(super) fn connection(&self) -> &XCBConnection {
        &self.connection
    }

    pub(super) fn address(&self) -> &X11Address {
        &self.address
    }

    /// Asks for another size within the program's limits. Returns whether there is one.
    pub(super) fn grow(&self, wider: i32, taller: i32) -> bool {
        let ask = || -> Result<bool, ReplyError> {
            let hints = WmSizeHints::get_normal_hints(self.connection(), self.window)?.reply()?;
            let least = hints.and_then(|it| it.min_size).unwrap_or((1, 1));
            let most = hints.and_then(|it| it.max_size).unwrap_or((i32::MAX, i32::MAX));
            let now = geometry(self.connection(), self.window)?;
            let side = |now: u16, more: i32, least: i32, most: i32| {
                i32::from(now).saturating_add(more).min(most).max(least).max(1).cast_unsigned()
            };
            let width = side(now.width, wider, least.0, most.0);
            let height = side(now.height, taller, least.1, most.1);
            let size = ConfigureWindowAux::new().width(width).height(height);
            self.connection.configure_window(self.window, &size)?.check()?;
            Ok((width, height) != (now.width.into(), now.height.into()))
        };
        ask().unwrap_or(false)
    }

    /// Returns whether the window is hidden now. It keeps its size, as always on X11.
    pub(super) fn minimize(&self, time: Duration) -> bool {
        if self.is_viewable() && (self.iconify().is_err() || !soon(|| !self.is_viewable())) {
            return false;
        }
        let (connection, window) = (self.connection.clone(), self.window);
        let restore = move || {
            std::thread::sleep(time);
            // The window may be gone by now.
            drop(connection.map_window(window).map(|request| request.check()));
        };
        std::thread::Builder::new().name("vblank-restore".into()).spawn(restore).is_ok()
    }

    /// Tells the program that its contents need drawing, unless it is hidden.
    pub fn expose(&self) {
        let window = self.address.window;
        let Ok(size) = geometry(self.connection(), window) else { return };
        if self.is_viewable() {
            let (response_type, width, height) = (xproto::EXPOSE_EVENT, size.width, size.height);
            let event = ExposeEvent { response_type, window, width, height, ..Default::default() };
            drop(self.send(window, EventMask::EXPOSURE, event.into()));
        }
    }

    /// Presses the close button. Returns whether the program listens for that.
    pub fn close(&self) -> bool {
        let Atoms { WM_PROTOCOLS: protocols, WM_DELETE_WINDOW: delete, .. } = self.atoms;
        let listed = self.property(self.window, protocols);
        let data = [delete, x11rb::CURRENT_TIME, 0, 0, 0];
        let event = ClientMessageEvent::new(32, self.window, protocols, data);
        listed.is_some_and(|it| it.value32().into_iter().flatten().any(|atom| atom == delete))
            && self.send(self.window, EventMask::NO_EVENT, event.into()).is_ok()
    }

    fn iconify(&self) -> Result<(), ReplyError> {
        const ICONIC_STATE: u32 = 3;
        // Only a window manager sets this. With none, we do what it would.
        if !self.has(self.window, self.atoms.WM_STATE) {
            return self.connection.unmap_window(self.window)?.check();
        }
        let data = [ICONIC_STATE, 0, 0, 0, 0];
        let event = ClientMessageEvent::new(32, self.window, self.atoms.WM_CHANGE_STATE, data);
        let mask = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
        self.send(geometry(self.connection(), self.window)?.root, mask, event.into())
    }

    fn send(&self, to: xproto::Window, mask: EventMask, event: [u8; 32]) -> Result<(), ReplyError> {
        self.connection.send_event(false, to, mask, event)?.check()
    }

    fn is_viewable(&self) -> bool {
        let asked = self.connection.get_window_attributes(self.window).ok();
        asked.and_then(|it| it.reply().ok()).is_some_and(|it| it.map_state == MapState::VIEWABLE)
    }

    fn has(&self, window: xproto::Window, name: xproto::Atom) -> bool {
        self.property(window, name).is_some()
    }

    fn property(&self, of: xproto::Window, name: xproto::Atom) -> Option<xproto::GetPropertyReply> {
        let asked = self.connection.get_property(false, of, name, AtomEnum::ANY, 0, 64);
        asked.ok()?.reply().ok().filter(|property| property.type_ != x11rb::NONE)
    }
}
