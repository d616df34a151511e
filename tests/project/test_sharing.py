"""What a shared sheet prints. The schedules' tests cover which members share one."""

from pathlib import Path

from tests.support.command import run, save, schedule


def test_a_summary_keeps_its_members_and_their_remarks():
    Path("s.csv").write_text("id,remarks\nA,\nB,Over the hatch\n", "utf-8")
    assert run("build", save(schedule("s.csv", share=True, detail="summary")), "-o", "job.html").status == 0
    page = Path("job.html").read_text("utf-8")
    assert "Identical members" in page
    assert "Remarks on B: Over the hatch" in page
