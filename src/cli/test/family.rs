//! A process with all that it has started: a script's work is done by its children.

use sysinfo::{Pid, Process, ProcessRefreshKind, ProcessesToUpdate, System};

pub(super) struct Family {
    system: System,
    members: Vec<Pid>,
}

impl Family {
    pub fn of(head: u32) -> Self {
        let mut system = System::new();
        let wanted = ProcessRefreshKind::nothing().with_memory().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted);
        let mut members = vec![Pid::from_u32(head)];
        let mut searched = 0;
        while let Some(&parent) = members.get(searched) {
            let children = system.processes().values().filter(|it| it.parent() == Some(parent));
            let new = Vec::from_iter(children.map(Process::pid).filter(|it| !members.contains(it)));
            members.extend(new);
            searched += 1;
        }
        Self { system, members }
    }

    fn processes(&self) -> impl Iterator<Item = &Process> {
        self.members.iter().filter_map(|&member| self.system.process(member))
    }

    /// Resident, in bytes.
    pub fn memory(&self) -> u64 {
        self.processes().map(Process::memory).sum()
    }

    pub fn kill(&self) {
        for process in self.processes() {
            process.kill();
        }
    }
}
