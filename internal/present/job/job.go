// Package job presents durable jobs.
package job

import (
	"path"
	"time"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/present/task"
	pb "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

var states = map[pb.JobState]lang.Phrase{
	pb.JobState_JOB_STATE_QUEUED:    "queued // a job",
	pb.JobState_JOB_STATE_RUNNING:   "running // a job",
	pb.JobState_JOB_STATE_SUCCEEDED: "succeeded // a job",
	pb.JobState_JOB_STATE_FAILED:    "failed // a job",
	pb.JobState_JOB_STATE_CANCELLED: "cancelled // a job",
}

// Line says in one line where a job stands.
func Line(p lang.Printer, job *pb.Job) string {
	line := p.F("Job %s: %s.", job.GetId(), p.T(states[job.GetState()]))
	if progress := job.GetProgress(); progress != nil {
		line += " " + task.Stage(p, progress) + "."
	}
	if problem := job.GetProblem(); problem != nil {
		line += " " + report.Warning(p, problem)
	}
	return line
}

// One presents a job.
func One(p lang.Printer, job *pb.Job) report.Document {
	return report.Document{Title: path.Base(job.GetMethod()), Answer: []string{Line(p, job)}}
}

// Deleted says that a job is deleted.
func Deleted(p lang.Printer, _ *pb.DeleteJobResponse) report.Document {
	return report.Document{Title: p.T("Jobs"), Answer: []string{p.T("The job is deleted.")}}
}

// List presents a page of jobs.
func List(p lang.Printer, page *pb.ListJobsResponse) report.Document {
	jobs := report.Table{Columns: p.List("Job", "Call", "Name", "State", "Owner", "Submitted, UTC")}
	for _, job := range page.GetJobs() {
		owner := job.GetOwner()
		if job.GetPrivate() {
			owner = p.F("%s (private)", owner)
		}
		jobs.Add(
			report.String(job.GetId()), report.String(path.Base(job.GetMethod())), report.String(job.GetName()),
			report.String(p.T(states[job.GetState()])), report.String(owner),
			report.String(job.GetCreateTime().AsTime().Format(time.DateTime)),
		)
	}
	d := report.Document{Title: p.T("Jobs"), Answer: []string{p.F("Jobs listed: %d.", len(jobs.Rows))}}
	if page.GetNextPageToken() != "" {
		d.Answer = append(d.Answer, p.T("There are earlier ones."))
	}
	if len(jobs.Rows) > 0 {
		d.Sections = []report.Section{{Title: p.T("The latest first"), Blocks: []report.Block{jobs}}}
	}
	return d
}
