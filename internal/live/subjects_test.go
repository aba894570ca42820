package live

import "testing"

func TestEveryTopicSaysWhatItCarries(t *testing.T) {
	for _, s := range Subjects() {
		if s.Summary == "" || len(s.Payloads) == 0 && s.Reply == nil {
			t.Errorf("the topic of %s needs an entry in topicContents", s.Address)
		}
	}
}
