"""These helpers act on the student's page as a student does."""

from playwright.sync_api import expect

from cliquesched.homework.student_page import student_html
from tests.browser.actions import press


def write_page(folder, assignment):
    """Write the student's page into `folder`, and return its address."""
    path = folder / "assignment.html"
    path.write_text(student_html(assignment), encoding="utf-8")
    return path.as_uri()


def task(page, number):
    return page.get_by_role("region", name=f"Task {number}", exact=True)


def number_field(page):
    return page.get_by_label("Your student number or name")


def enter_number(page, student):
    number_field(page).fill(student)
    press(page, "Show my tasks")


def expect_tasks_of(page, student):
    expect(page.get_by_text(f", for {student.strip()}.")).to_be_visible()


def sign_in(page, address, student):
    page.goto(address)
    enter_number(page, student)
    expect_tasks_of(page, student)
