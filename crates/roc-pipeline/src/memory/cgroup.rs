//! The memory limit of the control groups that this process is in, in both versions of Linux's interface.

use super::{field, read};
use std::path::{Component, Path, PathBuf};

#[derive(Clone, Copy, PartialEq)]
enum Version {
    One,
    Two,
}

/// Where a hierarchy of groups is visible.
struct Mount {
    /// The group at the root of the mounted hierarchy.
    top: PathBuf,
    folder: PathBuf,
}

fn has_memory(controllers: &str) -> bool {
    controllers.split(',').any(|own| own == "memory")
}

impl Version {
    /// The version and the group on a line of `/proc/self/cgroup`, if that group can limit memory.
    fn and_group(line: &str) -> Option<(Self, &Path)> {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let version = if controllers.is_empty() { Self::Two } else { Self::One };
        (version == Self::Two || has_memory(controllers)).then_some((version, Path::new(group)))
    }

    /// The mount on a line of `/proc/self/mountinfo`, if it is of this version's memory hierarchy.
    fn mount(self, line: &str) -> Option<Mount> {
        let (place, system) = line.split_once(" - ")?;
        let is_own = match system.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => self == Self::Two,
            ["cgroup", _, options] => self == Self::One && has_memory(options),
            _ => false,
        };
        let mut paths = place.split(' ').skip(3).map(unescaped);
        is_own.then(|| Some(Mount { top: paths.next()?, folder: paths.next()? }))?
    }

    fn usual_mount(self) -> Mount {
        let folder = if self == Self::One { "/sys/fs/cgroup/memory" } else { "/sys/fs/cgroup" };
        Mount { top: "/".into(), folder: folder.into() }
    }

    fn limit_file(self) -> &'static str {
        if self == Self::One { "memory.limit_in_bytes" } else { "memory.max" }
    }
}

/// A path of `mountinfo`, which writes a space and a backslash in octal.
fn unescaped(path: &str) -> PathBuf {
    path.replace("\\040", " ").replace("\\134", "\\").into()
}

/// The smallest limit of this process's groups and their ancestors. `root` is the root of the file system.
pub(super) fn limit(root: &Path) -> Option<u64> {
    let [groups, mounts] =
        ["cgroup", "mountinfo"].map(|name| read(root.join("proc/self").join(name)));
    let groups = if groups.is_empty() { "0::/" } else { &groups };
    let limit_of = |(version, group): (Version, &Path)| {
        let mut own = mounts.lines().filter_map(|line| version.mount(line));
        let mount = own.rfind(|mount| group.starts_with(&mount.top));
        least_limit(root, version, &mount.unwrap_or_else(|| version.usual_mount()), group)
    };
    groups.lines().filter_map(Version::and_group).filter_map(limit_of).min()
}

/// The smallest limit among a group and its ancestors within the mount.
fn least_limit(root: &Path, version: Version, mount: &Mount, group: &Path) -> Option<u64> {
    let folder = root.join(mount.folder.strip_prefix("/").ok()?);
    let group = group.strip_prefix(&mount.top).ok()?;
    // The path of a group outside this namespace leads out of the mount.
    if group.components().any(|part| part == Component::ParentDir) {
        return None;
    }
    let own = |group: &Path| field(&read(folder.join(group).join(version.limit_file())), "");
    // Version 1 also reports the limit of the groups above those that are mounted.
    let has_hidden = version == Version::One && mount.top != Path::new("/");
    let hidden = || field(&read(folder.join("memory.stat")), "hierarchical_memory_limit");
    group.ancestors().filter_map(own).chain(has_hidden.then(hidden).flatten()).min()
}

#[cfg(test)]
mod tests {
    use std::fs;

    const ONE: &str = "36 32 0:33 / /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory";
    const TWO: &str = "42 32 0:39 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw,nsdelegate";

    /// The limit on a file system that holds just these groups, mounts and other files.
    fn limit(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let own = [("proc/self/cgroup", groups), ("proc/self/mountinfo", mounts)];
        for (name, text) in own.iter().chain(files) {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        super::limit(root.path())
    }

    #[test]
    fn a_nested_group_has_the_least_limit_above_it() {
        let files = [
            ("sys/fs/cgroup/jobs/memory.max", "3000\n"),
            ("sys/fs/cgroup/jobs/a:1/memory.max", "2000\n"),
            ("sys/fs/cgroup/jobs/a:1/step/memory.max", "max\n"),
            ("sys/fs/cgroup/jobs/b/memory.max", "5000\n"),
        ];
        assert_eq!(limit("0::/jobs/a:1/step\n", TWO, &files), Some(2000));
        assert_eq!(limit("0::/jobs/b\n", TWO, &files), Some(3000));
        assert_eq!(limit("0::/jobs/b\n", "", &files), Some(3000));
        assert_eq!(limit("0::/other\n", TWO, &files), None);
        assert_eq!(limit("0::/../cgroup/jobs\n", TWO, &files), None);
        assert_eq!(limit("", "", &[("sys/fs/cgroup/memory.max", "700\n")]), Some(700));
    }

    #[test]
    fn version_one_is_read_for_its_memory_controller() {
        let files = [
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "4000\n"),
            ("sys/fs/cgroup/memory/cpu/memory.limit_in_bytes", "1\n"),
        ];
        let groups = "5:cpu,cpuacct:/cpu\n4:memory:/job/step\n0::/\n";
        assert_eq!(limit(groups, &[ONE, TWO].join("\n"), &files), Some(4000));
    }

    #[test]
    fn a_container_mounts_its_own_group_anywhere() {
        let mount = "36 32 0:33 /docker/c /my\\040groups ro - cgroup cgroup rw,cpu,memory";
        let files = [
            ("my groups/memory.limit_in_bytes", "4000\n"),
            ("my groups/memory.stat", "cache 0\nhierarchical_memory_limit 3000\n"),
            ("my groups/inner/memory.limit_in_bytes", "2000\n"),
        ];
        assert_eq!(limit("4:cpu,memory:/docker/c\n", mount, &files), Some(3000));
        assert_eq!(limit("4:cpu,memory:/docker/c/inner\n", mount, &files), Some(2000));
    }
}
