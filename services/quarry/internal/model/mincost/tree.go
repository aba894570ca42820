package mincost

const none = -1

// tree is the simplex's basis: a spanning tree that hangs from the sink.
type tree struct {
	parent, depth []int32
	// arc joins a node to its parent, and upward says that it points at the parent.
	arc    []int32
	upward []bool
	// A node's children are a doubly linked list.
	child, next, previous []int32
	// potential is the cost of sending a unit from a node to the sink along the tree.
	potential []int64
}

func newTree(nodes int) tree {
	links := func() []int32 {
		l := make([]int32, nodes)
		for i := range l {
			l[i] = none
		}
		return l
	}
	return tree{
		parent: links(), arc: links(), child: links(), next: links(), previous: links(),
		depth: make([]int32, nodes), upward: make([]bool, nodes), potential: make([]int64, nodes),
	}
}

func (t *tree) attach(node, parent, arc int32, upward bool) {
	t.parent[node] = parent
	t.arc[node] = arc
	t.upward[node] = upward
	first := t.child[parent]
	t.child[parent] = node
	t.next[node] = first
	t.previous[node] = none
	if first != none {
		t.previous[first] = node
	}
}

func (t *tree) detach(node int32) {
	before, after := t.previous[node], t.next[node]
	if before == none {
		t.child[t.parent[node]] = after
	} else {
		t.next[before] = after
	}
	if after != none {
		t.previous[after] = before
	}
}

// apex returns the nearest common ancestor of two nodes.
func (t *tree) apex(a, b int32) int32 {
	for a != b {
		if t.depth[a] > t.depth[b] {
			a = t.parent[a]
		} else {
			b = t.parent[b]
		}
	}
	return a
}

// rehang cuts off the subtree of top, and hangs it by one of its nodes from a new parent.
func (t *tree) rehang(top, node, parent, arc int32, upward bool) {
	for {
		oldParent := t.parent[node]
		oldArc := t.arc[node]
		oldUpward := t.upward[node]
		t.detach(node)
		t.attach(node, parent, arc, upward)
		if node == top {
			return
		}
		node, parent, arc, upward = oldParent, node, oldArc, !oldUpward
	}
}

// refresh sets the depths in the subtree of top, and shifts its potentials.
func (t *tree) refresh(top int32, shift int64) {
	for node := top; ; {
		t.depth[node] = t.depth[t.parent[node]] + 1
		t.potential[node] += shift
		if t.child[node] != none {
			node = t.child[node]
			continue
		}
		for node != top && t.next[node] == none {
			node = t.parent[node]
		}
		if node == top {
			return
		}
		node = t.next[node]
	}
}
