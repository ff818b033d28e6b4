//! Tapping Shift five times opens a Sticky Keys dialog, and holding the right Shift for eight seconds opens
//! one for Filter Keys. Shift is the game's focus key, so both happen in ordinary play.

use windows_sys::Win32::UI::Accessibility::{FILTERKEYS, SKF_HOTKEYACTIVE, SKF_STICKYKEYSON, STICKYKEYS};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    FKF_FILTERKEYSON, FKF_HOTKEYACTIVE, SPI_GETFILTERKEYS, SPI_GETSTICKYKEYS, SPI_SETFILTERKEYS,
    SPI_SETSTICKYKEYS, SystemParametersInfoW,
};

/// Switches those two shortcuts off until it is dropped. A feature that the player is using is left alone,
/// and nothing is written to their profile.
pub struct ShortcutBlock {
    /// The settings to restore, where they were changed.
    sticky: Option<STICKYKEYS>,
    filter: Option<FILTERKEYS>,
}

impl ShortcutBlock {
    pub fn begin() -> Self {
        let sticky = STICKYKEYS { cbSize: size_of::<STICKYKEYS>() as u32, dwFlags: 0 }
            .exchange(STICKYKEYS::GET)
            .filter(|keys| keys.dwFlags & (SKF_STICKYKEYSON | SKF_HOTKEYACTIVE) == SKF_HOTKEYACTIVE);
        let filter = FILTERKEYS { cbSize: size_of::<FILTERKEYS>() as u32, ..Default::default() }
            .exchange(FILTERKEYS::GET)
            .filter(|keys| keys.dwFlags & (FKF_FILTERKEYSON | FKF_HOTKEYACTIVE) == FKF_HOTKEYACTIVE);
        set(sticky.map(|keys| STICKYKEYS { dwFlags: keys.dwFlags & !SKF_HOTKEYACTIVE, ..keys }));
        set(filter.map(|keys| FILTERKEYS { dwFlags: keys.dwFlags & !FKF_HOTKEYACTIVE, ..keys }));
        Self { sticky, filter }
    }
}

impl Drop for ShortcutBlock {
    fn drop(&mut self) {
        set(self.sticky);
        set(self.filter);
    }
}

/// A struct of `SystemParametersInfoW`, with the actions that read and write it.
trait Setting: Sized {
    const GET: u32;
    const SET: u32;

    /// Runs `GET` or `SET`, and returns the struct as the system left it.
    fn exchange(mut self, action: u32) -> Option<Self> {
        // SAFETY: both actions take a pointer to exactly this struct, and do not keep it.
        let done =
            unsafe { SystemParametersInfoW(action, size_of::<Self>() as u32, (&raw mut self).cast(), 0) };
        (done != 0).then_some(self)
    }
}

impl Setting for STICKYKEYS {
    const GET: u32 = SPI_GETSTICKYKEYS;
    const SET: u32 = SPI_SETSTICKYKEYS;
}

impl Setting for FILTERKEYS {
    const GET: u32 = SPI_GETFILTERKEYS;
    const SET: u32 = SPI_SETFILTERKEYS;
}

fn set<T: Setting>(setting: Option<T>) {
    if let Some(setting) = setting {
        setting.exchange(T::SET);
    }
}
