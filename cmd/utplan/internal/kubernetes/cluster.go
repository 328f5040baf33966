package kubernetes

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"k8s.io/apimachinery/pkg/util/validation"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/manifest"
)

// DefaultCluster stands in for a node list: three zones of two nodes.
const DefaultCluster = "3x2"

const (
	zoneLabel       = "topology.kubernetes.io/zone"
	legacyZoneLabel = "failure-domain.beta.kubernetes.io/zone"
	regionLabel     = "topology.kubernetes.io/region"
	maxNodes        = 10_000 // in a description; twice what Kubernetes supports
)

// cluster is the nodes that workloads are placed on.
type cluster struct {
	nodes []*manifest.Node
	// described nodes come from no node list, so that nothing but their zones is known of them.
	described bool
	// namedZones is true if described nodes are in zones that manifests can refer to.
	namedZones bool
	// assumed nodes were not even described by the user.
	assumed bool
}

type zone struct {
	name  string
	nodes int
	named bool
}

// parseCluster reads ZONESxNODES, a number of nodes in one zone, or ZONE=NODES,ZONE=NODES.
func parseCluster(description string) ([]zone, error) {
	var zones []zone
	text := strings.ReplaceAll(description, " ", "")
	if strings.Contains(text, "=") {
		for part := range strings.SplitSeq(text, ",") {
			name, count, _ := strings.Cut(part, "=")
			if name == "" || len(validation.IsValidLabelValue(name)) > 0 || slices.ContainsFunc(zones, func(z zone) bool { return z.name == name }) {
				return nil, fmt.Errorf("--cluster %s: each zone needs a valid name of its own", description)
			}
			zones = append(zones, zone{name, positive(count), true})
		}
	} else {
		count, each, ok := strings.Cut(strings.ToLower(text), "x")
		if !ok {
			count, each = "1", count
		}
		for i := range positive(count) {
			zones = append(zones, zone{name: fmt.Sprint("zone", i+1), nodes: positive(each)})
		}
	}
	total := 0
	for _, z := range zones {
		total += z.nodes
	}
	if total == 0 || total > maxNodes || slices.ContainsFunc(zones, func(z zone) bool { return z.nodes == 0 }) {
		return nil, fmt.Errorf("--cluster %s: write ZONESxNODES, as in 3x2, or the nodes of each zone, as in east=3,west=2; %d nodes at most",
			description, maxNodes)
	}
	return zones, nil
}

// positive returns 0 for all but a number from 1 to maxNodes.
func positive(text string) int {
	if n, err := strconv.Atoi(text); err == nil && n > 0 && n <= maxNodes {
		return n
	}
	return 0
}

func describedCluster(zones []zone, assumed bool) cluster {
	c := cluster{described: true, namedZones: zones[0].named, assumed: assumed}
	for _, z := range zones {
		for i := range z.nodes {
			node := &manifest.Node{}
			node.Name = fmt.Sprintf("%s-n%d", z.name, i+1)
			node.Labels = map[string]string{zoneLabel: z.name, legacyZoneLabel: z.name}
			c.nodes = append(c.nodes, node)
		}
	}
	return c
}

// knows reports whether a label's value on the nodes is known.
func (c cluster) knows(label string) bool {
	return !c.described || c.namedZones && (label == zoneLabel || label == legacyZoneLabel)
}

func location(node *manifest.Node) string {
	return cmp.Or(node.Labels[zoneLabel], node.Labels[legacyZoneLabel], node.Labels[regionLabel])
}
