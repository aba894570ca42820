package chart

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Network is a sketch of nodes and the links between them, not to scale. It is laid out as a tree
// that grows to the right of its first node, with a row for each branch.
type Network struct {
	Nodes []Node
	Links []Link
	// Keys gives the colours that nodes and links refer to.
	Keys []Key
}

// Node is a named point. Key is an index.
type Node struct {
	Name string
	Key  int
}

// Link joins two nodes. From, To and Key are indexes, and Weight, from 0 to 1, sets its width.
type Link struct {
	From, To, Key int
	Weight        float64
	Label         string
}

// Legend implements [Chart].
func (c Network) Legend() []Key { return legendOf(c.Keys) }

func (c Network) plot(p *plot.Plot) (vg.Length, error) {
	within := func(i, n int) bool { return i >= 0 && i < n }
	for i, n := range c.Nodes {
		if !within(n.Key, len(c.Keys)) {
			return 0, fmt.Errorf("node %d has no key %d", i, n.Key)
		}
	}
	for i, l := range c.Links {
		if !within(l.From, len(c.Nodes)) || !within(l.To, len(c.Nodes)) || !within(l.Key, len(c.Keys)) {
			return 0, fmt.Errorf("link %d has no node %d or %d, or no key %d", i, l.From, l.To, l.Key)
		}
	}
	s := c.layOut()
	p.HideAxes()
	p.Add(s)
	p.X.Min, p.X.Max = -0.5, float64(s.columns)-0.5
	p.Y.Min, p.Y.Max = 0.2-float64(s.rows), 0.6
	return vg.Length(30 + 44*s.rows), nil
}

// sketch is a network with each node's place in a grid.
type sketch struct {
	Network
	column, row   []int
	columns, rows int
	// inTree is by link. The others close loops.
	inTree []bool
}

// layOut grows a tree by the heaviest links, so that the lightest are left to close the loops. Each node
// has the column of its depth. Its longest branch goes on in its row, and the others start new ones,
// those that fork last first, so that no branches cross.
func (c Network) layOut() *sketch {
	s := &sketch{Network: c, column: make([]int, len(c.Nodes)), row: make([]int, len(c.Nodes)), inTree: make([]bool, len(c.Links))}
	children := make([][]int, len(c.Nodes))
	seen := make([]bool, len(c.Nodes))
	for root := range c.Nodes {
		if seen[root] {
			continue
		}
		seen[root] = true
		for link := c.heaviestOut(seen); link >= 0; link = c.heaviestOut(seen) {
			parent, child := c.Links[link].From, c.Links[link].To
			if seen[child] {
				parent, child = child, parent
			}
			seen[child], s.inTree[link] = true, true
			s.column[child] = s.column[parent] + 1
			children[parent] = append(children[parent], child)
		}
		s.columns = max(s.columns, 1+longestFirst(children, root))
		s.place(children, root)
	}
	return s
}

// heaviestOut returns the heaviest link with just one end among some nodes, or −1.
func (c Network) heaviestOut(among []bool) int {
	heaviest := -1
	for i, l := range c.Links {
		if among[l.From] != among[l.To] && (heaviest < 0 || l.Weight > c.Links[heaviest].Weight) {
			heaviest = i
		}
	}
	return heaviest
}

// longestFirst puts the longest branch first at every node under one, and returns that branch's length.
func longestFirst(children [][]int, node int) (length int) {
	branches := children[node]
	for i, child := range branches {
		if branch := 1 + longestFirst(children, child); branch > length {
			length = branch
			branches[0], branches[i] = branches[i], branches[0]
		}
	}
	return length
}

func (s *sketch) place(children [][]int, node int) {
	s.row[node] = s.rows
	if len(children[node]) == 0 {
		s.rows++
	}
	for _, child := range children[node] {
		s.place(children, child)
	}
}

// Plot draws a link down from its left node and then across, and its label under the part that runs across.
func (s *sketch) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	at := func(node int) vg.Point { return vg.Point{X: x(float64(s.column[node])), Y: y(-float64(s.row[node]))} }
	ink := func(key int) color.Color { return palette[s.Keys[key].Color.orNth(key)] }
	room := x(1) - x(0)
	for i, l := range s.Links {
		left, right := at(l.From), at(l.To)
		if left.X > right.X {
			left, right = right, left
		}
		corner := vg.Point{X: left.X, Y: right.Y}
		labelAt := corner.Add(right).Scale(0.5)
		if !s.inTree[i] { // it bows out of the branches' way
			bow := vg.Point{X: room / 4}
			if left.Y == right.Y {
				bow = vg.Point{Y: -28}
			}
			corner = left.Add(right).Scale(0.5).Add(bow)
			labelAt = corner
		}
		c.StrokeLines(draw.LineStyle{Color: ink(l.Key), Width: vg.Length(0.8 + 5*l.Weight)}, []vg.Point{left, corner, right})
		label := textStyle(draw.TextStyle{XAlign: draw.XCenter, YAlign: draw.YTop}, 7.5)
		c.FillText(label, labelAt.Sub(vg.Point{Y: 4}), fitted(label, l.Label, room-6))
	}
	for i, n := range s.Nodes {
		c.DrawGlyph(draw.GlyphStyle{Color: color.White, Radius: 5, Shape: draw.CircleGlyph{}}, at(i))
		c.DrawGlyph(draw.GlyphStyle{Color: ink(n.Key), Radius: 4, Shape: draw.CircleGlyph{}}, at(i))
		name := textStyle(draw.TextStyle{XAlign: draw.XCenter}, 8.5)
		c.FillText(name, at(i).Add(vg.Point{Y: 5}), fitted(name, n.Name, room-3))
	}
}

// fitted cuts a text to a width.
func fitted(style draw.TextStyle, text string, width vg.Length) string {
	for runes := []rune(text); len(runes) > 1 && style.Width(text) > width; {
		runes = runes[:len(runes)-1]
		text = string(runes) + "…"
	}
	return text
}
