package ledger

import "slices"

// Recall puts back in Trains those of the ids that have left, and all that a merge has ever tied to them.
// archived returns the reports on a train that has left, or none.
func (l *Ledger) Recall(archived func(id string) (Reports, error), ids ...string) error {
	ids = slices.Clone(ids)
	for i := 0; i < len(ids); i++ { // ids grows
		id := ids[i]
		if _, followed := l.Trains[id]; !followed && id != YardID {
			reports, err := archived(id)
			if err != nil {
				return err
			}
			l.Trains[id] = reports
		}
		ids = l.Trains[id].appendTied(ids)
	}
	return nil
}

// appendTied adds the ids that the merges among the reports name, whether or not those stand.
func (rs Reports) appendTied(ids []string) []string {
	for _, r := range rs {
		if r.Kind != Merged {
			continue
		}
		for _, id := range r.Trains {
			if !slices.Contains(ids, id) {
				ids = append(ids, id)
			}
		}
	}
	return ids
}

// linked returns an id, and all that a merge has ever tied to it.
func (l *Ledger) linked(id string) []string {
	ids := []string{id}
	for i := 0; i < len(ids); i++ {
		ids = l.Trains[ids[i]].appendTied(ids)
	}
	return ids
}

// root returns the id that a train keeps after its merges. Of ids that are merged in a ring, the least stays.
func (l *Ledger) root(id string) string {
	var path []string
	for !slices.Contains(path, id) {
		goes := func(r Report) bool { return r.Kind == Merged && r.Trains[0] == id }
		if !slices.ContainsFunc(l.Trains[id], goes) {
			return id
		}
		merge := l.judged(id).standing().latest(goes)
		if merge.Kind == 0 {
			return id
		}
		path = append(path, id)
		id = merge.Trains[1]
	}
	return slices.Min(path[slices.Index(path, id):])
}

// members returns the ids of one train: its root, and then the others in order.
func (l *Ledger) members(root string) []string {
	ids := slices.DeleteFunc(l.linked(root), func(id string) bool { return id != root && l.root(id) != root })
	slices.Sort(ids[1:])
	return ids
}

// standing returns the reports that stand under any of the ids.
func (l *Ledger) standing(ids []string) Reports {
	reports := l.judged(ids[0]).standing()
	for _, id := range ids[1:] {
		reports = slices.Concat(reports, l.judged(id).standing())
	}
	return reports
}

// Train returns what the reports add up to for the train that has an id, or has had it.
func (l *Ledger) Train(id string, rules Rules) Train {
	ids := l.members(l.root(id))
	t := l.standing(ids).train(ids[0], rules, l.Clock)
	t.MergedIDs = ids[1:]
	return t
}

// All returns every train once, in no order.
func (l *Ledger) All(rules Rules) []Train {
	trains := make([]Train, 0, len(l.Trains))
	for id := range l.Trains {
		if id != YardID && l.root(id) == id {
			trains = append(trains, l.Train(id, rules))
		}
	}
	return trains
}
