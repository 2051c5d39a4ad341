"""The timing report's chapter on entry into preemption."""

from plansheet.analysis import Analysis
from plansheet.preemption.records import Simulation
from plansheet.reports.content import Figure, Part
from plansheet.timing.formula import figure


def simulation_part(analysis: Analysis, simulation: Simulation) -> Part:
    names = {study.approach.leg: study.approach.label for study in analysis.studies if study.timing}
    alike: dict[tuple[tuple[str, Figure, str], ...], list[str]] = {}
    remarks = [
        f"The controller was stepped into preemption from each of {simulation.states} starting states."
    ]
    for entry in simulation.entries:
        name = names[entry.leg]
        cases = (
            ("Best", Figure(entry.best.transfer), entry.best.state),
            ("Worst", Figure(entry.worst.transfer), entry.worst.state),
            ("Worst with no pedestrian", Figure(entry.worst_without_pedestrians), ""),
            ("The worksheet", Figure(entry.worksheet_transfer), entry.agreement),
        )
        alike.setdefault(cases, []).append(name)
        if entry.preempt_trap:
            early = figure(entry.preempt_trap)
            remarks.append(f"Preempt trap on {name}: the green can end {early} s before the gates are down.")
    rows = []
    for shared, approaches in alike.items():
        who = "Every approach" if len(approaches) == len(names) > 1 else "\n".join(approaches)
        rows += [(who if case is shared[0] else "", *case) for case in shared]
    remarks += [
        f"Yellow trap: drivers turning left from the {trap.leg} leg see yellow while the {trap.opposing} leg "
        f"keeps its green ({trap.state})."
        for trap in simulation.yellow_traps
    ]
    if len(remarks) == 1:
        remarks[0] += " No preempt trap and no yellow trap was found."
    header = ("Approach", "Case", "Transfer (s)", "Signal when the call is answered")
    return Part("Simulation of entry into preemption", header, rows, remarks, range(2, 3))
