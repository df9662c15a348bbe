//! How much memory this process could still get, from which the default limits follow.

#[cfg(target_os = "linux")]
pub use linux::available;

/// In bytes; `None` if the system does not say.
#[cfg(not(target_os = "linux"))]
pub fn available() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    Some(system.available_memory()).filter(|&bytes| bytes > 0)
}

#[cfg(target_os = "linux")]
mod linux {
    use std::io::Read;
    use std::path::Path;

    /// The files in which one version of control groups keeps its figures.
    struct Hierarchy {
        root: &'static str,
        limits: &'static [&'static str],
        usage: &'static str,
        /// The lines of `memory.stat` for cached files, which the kernel drops when it must.
        cache: [&'static str; 2],
    }

    const VERSION_1: Hierarchy = Hierarchy {
        root: "/sys/fs/cgroup/memory",
        limits: &["memory.limit_in_bytes"],
        usage: "memory.usage_in_bytes",
        cache: ["\ntotal_active_file ", "\ntotal_inactive_file "],
    };

    /// Passing `memory.max` kills a process, and passing `memory.high` all but stops it.
    const VERSION_2: Hierarchy = Hierarchy {
        root: "/sys/fs/cgroup",
        limits: &["memory.max", "memory.high"],
        usage: "memory.current",
        cache: ["\nactive_file ", "\ninactive_file "],
    };

    /// Version 1 writes "no limit" as a number near 2^63.
    const UNLIMITED: u64 = 1 << 62;

    /// In bytes: the least that the machine, the control groups and the resource limits allow.
    pub fn available() -> Option<u64> {
        available_by(&head)
    }

    /// One read gives the start of a kernel file, and that is all that is needed.
    fn head(path: &Path) -> Option<String> {
        let mut bytes = [0; 2048];
        let length = std::fs::File::open(path).ok()?.read(&mut bytes).ok()?;
        Some(String::from_utf8_lossy(&bytes[..length]).into_owned())
    }

    fn number_after(text: &str, key: &str) -> Option<u64> {
        text.split_once(key)?.1.split_whitespace().next()?.parse().ok()
    }

    fn available_by(read: &impl Fn(&Path) -> Option<String>) -> Option<u64> {
        let text = |path: &str| read(Path::new(path)).unwrap_or_default();
        let machine = number_after(&text("/proc/meminfo"), "MemAvailable:");
        let mut bounds = vec![machine.map(|kibibytes| kibibytes << 10)];
        let limits = text("/proc/self/limits");
        // These count the pages that are reserved and never touched, too.
        let usable = |key| Some(number_after(&limits, key)? / 2);
        bounds.extend(["Max address space", "Max data size"].map(usable));
        let groups = text("/proc/self/cgroup");
        let (hierarchy, own) = match group_with(&groups, "memory") {
            Some(group) => (&VERSION_1, group),
            None => (&VERSION_2, group_with(&groups, "").unwrap_or_default()),
        };
        bounds.extend(Path::new(own).ancestors().map(|group| hierarchy.room(group, read)));
        bounds.into_iter().flatten().min()
    }

    /// Each line is `NUMBER:CONTROLLER,...:/GROUP`, and that of version 2 names no controller.
    fn group_with<'t>(groups: &'t str, controller: &str) -> Option<&'t str> {
        groups.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
            controllers.split(',').any(|one| one == controller).then_some(group)
        })
    }

    impl Hierarchy {
        /// What the group has left, if it has a limit.
        fn room(&self, group: &Path, read: &impl Fn(&Path) -> Option<String>) -> Option<u64> {
            let text = |file: &str| read(&Path::new(self.root).join(group).join(file));
            let number = |file: &str| text(file)?.trim().parse::<u64>().ok();
            let limits = self.limits.iter().filter_map(|file| number(file));
            let limit = limits.min().filter(|&limit| limit < UNLIMITED)?;
            let statistics = text("memory.stat").unwrap_or_default();
            let cached = self.cache.iter().filter_map(|key| number_after(&statistics, key)).sum();
            let used = number(self.usage).unwrap_or(0).saturating_sub(cached);
            // Some is kept for what is not the heap. A full group can still reclaim a little.
            Some((limit.saturating_sub(used) / 8 * 7).max(limit / 32))
        }
    }

    #[cfg(test)]
    mod tests {
        use super::*;

        fn available_with(files: &[(&str, &str)]) -> Option<u64> {
            available_by(&|path| {
                let (_, text) = files.iter().find(|(name, _)| path == Path::new(name))?;
                Some(text.to_string())
            })
        }

        #[test]
        fn a_group_leaves_its_lowest_limit_less_what_it_cannot_give_back() {
            let files = [
                ("/proc/meminfo", "MemTotal: 99 kB\nMemAvailable: 50 kB\n"),
                ("/proc/self/cgroup", "0::/a/b\n"),
                ("/sys/fs/cgroup/a/b/memory.max", "max\n"),
                ("/sys/fs/cgroup/a/memory.max", "16000\n"),
                ("/sys/fs/cgroup/a/memory.high", "8000\n"),
                ("/sys/fs/cgroup/a/memory.current", "4000\n"),
                ("/sys/fs/cgroup/a/memory.stat", "anon 1\ninactive_file 500\nactive_file 300\n"),
            ];
            let found = [3, 4, 5, 6, 7].map(|count| available_with(&files[..count]));
            assert_eq!(found, [51_200, 14_000, 7_000, 3_500, 4_200].map(Some));
        }

        #[test]
        fn version_1_may_mount_controllers_together() {
            let files = [
                ("/proc/self/cgroup", "3:memory,cpu:/a\n0::/\n"),
                ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
                ("/sys/fs/cgroup/memory/a/memory.limit_in_bytes", "6400\n"),
                ("/sys/fs/cgroup/memory/a/memory.usage_in_bytes", "6400\n"),
            ];
            let found = [2, 3, 4].map(|count| available_with(&files[..count]));
            assert_eq!(found, [None, Some(5_600), Some(200)]);
        }
    }
}
