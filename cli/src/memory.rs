//! How much memory this process could still get, from which the default limits follow.

/// In bytes; `None` if the system does not say.
#[cfg(not(target_os = "linux"))]
pub fn available() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    Some(system.available_memory()).filter(|&bytes| bytes > 0)
}

/// In bytes: the least that the machine, the control groups and the resource limits allow.
#[cfg(target_os = "linux")]
pub fn available() -> Option<u64> {
    use std::io::Read;
    use std::path::Path;

    // One read gives the start of a kernel file, and that is all that is needed.
    fn head(path: impl AsRef<Path>) -> Option<String> {
        let mut bytes = [0; 2048];
        let length = std::fs::File::open(path).ok()?.read(&mut bytes).ok()?;
        Some(String::from_utf8_lossy(&bytes[..length]).into_owned())
    }
    fn number_after(text: &str, key: &str) -> Option<u64> {
        text.split_once(key)?.1.split_whitespace().next()?.parse().ok()
    }

    let machine = head("/proc/meminfo").and_then(|text| number_after(&text, "MemAvailable:"));
    let mut bounds = vec![machine.map(|kibibytes| kibibytes << 10)];
    let limits = head("/proc/self/limits").unwrap_or_default();
    // These count the pages that are reserved and never touched, too.
    let usable = |key| Some(number_after(&limits, key)? / 2);
    bounds.extend(["Max address space", "Max data size"].map(usable));
    let groups = head("/proc/self/cgroup").unwrap_or_default();
    let group = |key| groups.lines().find_map(|line| Some(line.split_once(key)?.1));
    let (root, group, file) = match group(":memory:/") {
        Some(group) => ("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"),
        None => ("/sys/fs/cgroup", group("0::/").unwrap_or_default(), "memory.max"),
    };
    for group in Path::new(group).ancestors() {
        let limit = head(Path::new(root).join(group).join(file));
        // Passing this one kills the process, so some is kept for what is not the heap.
        bounds.push(limit.and_then(|text| Some(text.trim().parse::<u64>().ok()? / 8 * 7)));
    }
    bounds.into_iter().flatten().min()
}
