//! A process with all that it has started: a script's work is done by its children.

use std::time::Duration;

use sysinfo::{Pid, Process, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

pub(super) struct Family {
    system: System,
    /// With their threads.
    members: Vec<Pid>,
}

impl Family {
    pub fn of(head: u32) -> Self {
        let mut system = System::new();
        let wanted = ProcessRefreshKind::nothing().with_memory().with_cpu().with_tasks();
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

    fn threads(&self) -> impl Iterator<Item = &Process> {
        self.members.iter().filter_map(|&member| self.system.process(member))
    }

    fn processes(&self) -> impl Iterator<Item = &Process> {
        self.threads().filter(|it| it.thread_kind().is_none())
    }

    /// Resident, in bytes.
    pub fn memory(&self) -> u64 {
        self.processes().map(Process::memory).sum()
    }

    pub fn processor_time(&self) -> Duration {
        Duration::from_millis(self.processes().map(Process::accumulated_cpu_time).sum())
    }

    /// Whether some part is running, or waits for a processor or a disk. Only Linux tells us.
    pub fn is_ready_to_run(&self) -> bool {
        let is_ready = |it: &Process| {
            matches!(it.status(), ProcessStatus::Run | ProcessStatus::UninterruptibleDiskSleep)
        };
        cfg!(target_os = "linux") && self.threads().any(is_ready)
    }

    pub fn kill(&self) {
        for process in self.processes() {
            process.kill();
        }
    }
}
