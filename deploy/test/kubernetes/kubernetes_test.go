// Package kubernetes_test builds the manifests and checks what can be checked without a cluster.
package kubernetes_test

import (
	"crypto/tls"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	appsv1 "k8s.io/api/apps/v1"
	autoscalingv2 "k8s.io/api/autoscaling/v2"
	corev1 "k8s.io/api/core/v1"
	networkingv1 "k8s.io/api/networking/v1"
	policyv1 "k8s.io/api/policy/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer"
	"sigs.k8s.io/kustomize/api/krusty"
	"sigs.k8s.io/kustomize/kyaml/filesys"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// decode refuses unknown and repeated fields, as an API server does.
func decode(manifest []byte) (runtime.Object, error) {
	scheme := runtime.NewScheme()
	groups := runtime.NewSchemeBuilder(appsv1.AddToScheme, autoscalingv2.AddToScheme, corev1.AddToScheme, networkingv1.AddToScheme, policyv1.AddToScheme)
	if err := groups.AddToScheme(scheme); err != nil {
		return nil, err
	}
	object, _, err := serializer.NewCodecFactory(scheme, serializer.EnableStrict).UniversalDeserializer().Decode(manifest, nil, nil)
	return object, err
}

type manifests []runtime.Object

func build(t *testing.T) manifests {
	t.Helper()
	return buildFolder(t, "../../kubernetes")
}

func buildFolder(t *testing.T, folder string) (m manifests) {
	t.Helper()
	built, err := krusty.MakeKustomizer(krusty.MakeDefaultOptions()).Run(filesys.MakeFsOnDisk(), folder)
	if err != nil {
		t.Fatal(err)
	}
	for _, resource := range built.Resources() {
		object, err := decode(must(resource.AsYAML()))
		if err != nil {
			t.Fatalf("%s: %v", resource.CurId(), err)
		}
		m = append(m, object)
	}
	return m
}

func every[T runtime.Object](m manifests) (found []T) {
	for _, object := range m {
		if typed, ok := object.(T); ok {
			found = append(found, typed)
		}
	}
	return found
}

// pods returns the template of each workload, by the workload's name.
func (m manifests) pods() map[string]corev1.PodTemplateSpec {
	pods := map[string]corev1.PodTemplateSpec{}
	for _, d := range every[*appsv1.Deployment](m) {
		pods[d.Name] = d.Spec.Template
	}
	for _, s := range every[*appsv1.StatefulSet](m) {
		pods[s.Name] = s.Spec.Template
	}
	return pods
}

// selected returns the names of the workloads whose pods a selector matches.
func (m manifests) selected(selector *metav1.LabelSelector) (names []string) {
	for name, pod := range m.pods() {
		if must(metav1.LabelSelectorAsSelector(selector)).Matches(labels.Set(pod.Labels)) {
			names = append(names, name)
		}
	}
	return names
}

// admits reports whether the network policies let one workload reach a port of another.
func (m manifests) admits(from, to string, port int) bool {
	isolated := false
	for _, policy := range every[*networkingv1.NetworkPolicy](m) {
		if !slices.Contains(m.selected(&policy.Spec.PodSelector), to) {
			continue
		}
		isolated = true
		for _, rule := range policy.Spec.Ingress {
			if slices.ContainsFunc(rule.Ports, func(p networkingv1.NetworkPolicyPort) bool { return p.Port.IntValue() == port }) &&
				slices.ContainsFunc(rule.From, func(p networkingv1.NetworkPolicyPeer) bool { return slices.Contains(m.selected(p.PodSelector), from) }) {
				return true
			}
		}
	}
	return !isolated
}

func TestAMisspeltFieldIsRefused(t *testing.T) {
	if _, err := decode([]byte("apiVersion: v1\nkind: Service\nspec: {clusterIp: None}")); !runtime.IsStrictDecodingError(err) {
		t.Errorf("got %v, want an unknown field", err)
	}
}

func TestEveryWorkloadIsProbedBoundedAndKeptUp(t *testing.T) {
	m := build(t)
	if len(m.pods()) != 7 {
		t.Fatalf("there are %d workloads, want five services, the gateway and NATS", len(m.pods()))
	}
	for name, pod := range m.pods() {
		c := pod.Spec.Containers[0]
		if c.LivenessProbe == nil || c.ReadinessProbe == nil || c.Resources.Requests.Cpu().IsZero() || c.Resources.Limits.Memory().IsZero() {
			t.Errorf("%s lacks a probe or its resources", name)
		}
		if !*pod.Spec.SecurityContext.RunAsNonRoot || !*c.SecurityContext.ReadOnlyRootFilesystem {
			t.Errorf("%s may run as root, or write to its image", name)
		}
		if !slices.ContainsFunc(every[*policyv1.PodDisruptionBudget](m), func(b *policyv1.PodDisruptionBudget) bool {
			return slices.Equal(m.selected(b.Spec.Selector), []string{name})
		}) {
			t.Errorf("%s has no disruption budget of its own", name)
		}
	}
	for _, d := range every[*appsv1.Deployment](m) {
		if got := m.selected(d.Spec.Selector); !slices.Equal(got, []string{d.Name}) {
			t.Errorf("%s selects the pods of %q", d.Name, got)
		}
		if !slices.ContainsFunc(every[*autoscalingv2.HorizontalPodAutoscaler](m), func(a *autoscalingv2.HorizontalPodAutoscaler) bool {
			return a.Spec.ScaleTargetRef.Name == d.Name
		}) {
			t.Errorf("%s has no autoscaler", d.Name)
		}
	}
}

func TestEveryAddressInAnArgumentCanBeReached(t *testing.T) {
	m := build(t)
	services := map[string]corev1.ServiceSpec{}
	for _, s := range every[*corev1.Service](m) {
		services[s.Name] = s.Spec
	}
	addresses := 0
	for caller, pod := range m.pods() {
		for _, arg := range pod.Spec.Containers[0].Args {
			var want, address string
			switch parts := strings.Split(arg, "="); parts[0] {
			case "--peer":
				want, address = "hirka-"+parts[1], parts[2]
			case "--nats":
				want, address = "nats", must(url.Parse(parts[1])).Host
			default:
				continue
			}
			addresses++
			host, port, _ := strings.Cut(address, ":")
			service := services[host]
			switch got := m.selected(&metav1.LabelSelector{MatchLabels: service.Selector}); {
			case !slices.Equal(got, []string{want}) || port != strconv.Itoa(int(service.Ports[0].Port)):
				t.Errorf("%s %s: that leads to %q", caller, arg, got)
			case want != "nats" && service.ClusterIP != corev1.ClusterIPNone:
				t.Errorf("%s %s: the Service is not headless, so calls would go to one pod", caller, arg)
			case !m.admits(caller, want, int(service.Ports[0].Port)):
				t.Errorf("%s %s: no network policy allows it", caller, arg)
			}
		}
	}
	if addresses != 12 {
		t.Errorf("%d addresses were checked, want 12", addresses)
	}
	if !m.admits("nats", "nats", 6222) || m.admits("hirka-optimizer", "nats", 6222) || m.admits("hirka-gateway", "nats", 4222) {
		t.Error("NATS must be open to its own nodes and to the services that store, and to no other")
	}
}

func TestTheComponentTurnsTLSOnEverywhereAndTheCertificatesFitTheNames(t *testing.T) {
	secrets := t.TempDir()
	for _, folder := range []string{"hirka", "nats"} {
		must(0, os.Mkdir(filepath.Join(secrets, folder), 0o700))
	}
	must(exec.Command("../../make-certificates", secrets).Output())
	checkName := func(secret, host string) {
		pair := must(tls.LoadX509KeyPair(filepath.Join(secrets, secret, "tls.crt"), filepath.Join(secrets, secret, "tls.key")))
		if err := pair.Leaf.VerifyHostname(host); err != nil {
			t.Error(err)
		}
	}
	for name, pod := range buildFolder(t, "testdata/tls").pods() {
		if name == "nats" {
			if volume := pod.Spec.Volumes[2]; volume.Name != "tls" || volume.Secret == nil || volume.ConfigMap != nil {
				t.Errorf("NATS has the volume %v", volume)
			}
			continue
		}
		c := pod.Spec.Containers[0]
		for _, probe := range []*corev1.Probe{c.StartupProbe, c.LivenessProbe, c.ReadinessProbe} {
			if probe.HTTPGet.Scheme != corev1.URISchemeHTTPS {
				t.Errorf("%s has a plain probe", name)
			}
		}
		flags := map[string]bool{}
		for _, arg := range c.Args {
			parts := strings.Split(arg, "=")
			flags[parts[0]] = true
			switch parts[0] {
			case "--peer":
				checkName("hirka", strings.TrimSuffix(parts[2], ":7400"))
			case "--nats":
				checkName("nats", must(url.Parse(parts[1])).Hostname())
			case "--tls-cert", "--tls-key", "--peer-ca", "--nats-ca":
				must(os.Stat(filepath.Join(secrets, strings.TrimPrefix(parts[1], "/etc"))))
			}
		}
		if !flags["--tls-cert"] || !flags["--tls-key"] || !flags["--peer-ca"] || flags["--nats"] != flags["--nats-ca"] {
			t.Errorf("%s has the arguments %q", name, c.Args)
		}
	}
}
